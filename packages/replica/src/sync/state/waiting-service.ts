import type { ChainDefinition } from "@quorate/proto/chain";
import { CallError, type Implementation, type NodeDescription } from "@quorate/transport";
import { nodeInfo, publicPeers } from "../../site/chain-service.ts";
import type { Sources } from "./sources.ts";

/** What a replica tells its site during state sync: that it is catching up, and how far it is. */
export function waitingService(
  self: NodeDescription,
  chainId: string,
  sources: Sources,
  describe: () => string,
): Implementation<ChainDefinition> {
  const refuse = (): never => {
    throw new CallError("unavailable", describe());
  };
  return {
    status: () => ({
      node: nodeInfo(self),
      chainId,
      appVersion: 0n,
      earliest: undefined,
      latest: undefined,
      catchingUp: true,
      validatorKey: undefined,
      validatorPower: 0n,
    }),
    peers: () => publicPeers(sources.all.map(({ link }) => link)),
    block: refuse,
    blockMetas: refuse,
    commit: refuse,
    results: refuse,
    validators: refuse,
    params: refuse,
    appInfo: refuse,
    appQuery: refuse,
    committedEvidence: refuse,
    roundState: refuse,
    roundEvents: refuse,
    fork: () => ({ fork: undefined }),
    showCommit: refuse,
    justifications: refuse,
  };
}
