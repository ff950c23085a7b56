import {
  ForkError,
  type HeaderSource,
  LightClientError,
  RpcProvider,
  TrustExpiredError,
  type TrustRoot,
  verifyHeight,
  Walk,
} from "@quorate/light";
import { type ServiceContext, UserError } from "@quorate/runtime";
import { type Header, MILLISECOND } from "@quorate/types";
import { PeerProvider } from "./peer-provider.ts";
import { Setback, type Sources } from "./sources.ts";

export interface Trust {
  readonly chainId: string;
  readonly root: TrustRoot;
}

/** The light client's verdict on a height, with each source as primary in turn and the rest as witnesses. */
export async function verifyHeader(
  height: number,
  { chainId, root }: Trust,
  sources: Sources,
  { config, clock }: Pick<ServiceContext, "config" | "clock">,
): Promise<Header> {
  const { rpcServers, chunkRequestTimeoutMs, trustPeriodMs } = config.statesync;
  const providers: HeaderSource[] = [
    ...rpcServers.map((url) => new RpcProvider(url)),
    ...sources.all.map((asker) => new PeerProvider(asker, chunkRequestTimeoutMs)),
  ];
  const options = {
    trustingPeriodNs: BigInt(Math.round(trustPeriodMs)) * MILLISECOND,
    clockDriftNs: BigInt(Math.round(config.light.clockDriftMs)) * MILLISECOND,
    trustLevel: config.light.trustLevel,
    now: () => clock.now(),
    timer: clock.after.bind(clock),
  };
  const problems: string[] = [];
  for (const primary of providers) {
    try {
      const walk = new Walk(primary, options, sources.stopped);
      const trusted = await walk.root(root);
      if (trusted.header.chainId !== chainId) {
        throw new UserError(`statesync.trust_hash names a header of another chain than ${chainId}`);
      }
      // The primary stays among the witnesses: peers are not chosen, so none of them can be required.
      const { block } = await verifyHeight(walk, trusted, height, { providers });
      return block.header;
    } catch (error) {
      if (error instanceof TrustExpiredError || error instanceof ForkError) {
        throw new UserError(
          `state sync stopped while verifying header ${height}: ${error.message}`,
        );
      }
      if (!(error instanceof LightClientError)) throw error;
      problems.push(error.message);
    }
  }
  throw new Setback(problems.slice(0, 3).join("; ") || "no peer is connected");
}
