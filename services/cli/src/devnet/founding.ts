import { generatePrivateKey, nodeIdOf, type PrivateKey } from "@quorate/crypto";
import { renderGenesis } from "@quorate/types";
import { newGenesis } from "../home/genesis.ts";
import { ledgerGenesis } from "../ledger/faucet.ts";
import type { Network } from "./configs.ts";
import { isReplica, isValidator, type Layout, type Member } from "./plan.ts";

/** A network with all that its processes need to start, wherever they run. */
export interface Founding extends Network {
  readonly chainId: string;
  /** The text of `genesis.json`. */
  readonly genesis: string;
  readonly nodeKeys: ReadonlyMap<Member, PrivateKey>;
  readonly validatorKeys: ReadonlyMap<Member, PrivateKey>;
  readonly faucet?: PrivateKey | undefined;
}

function keysFor(members: readonly Member[]): Map<Member, PrivateKey> {
  return new Map(members.map((member) => [member, generatePrivateKey()]));
}

export function withNodeKeys(
  layout: Layout,
  members: readonly Member[],
): Network & Pick<Founding, "nodeKeys"> {
  const nodeKeys = keysFor(members.filter(isReplica));
  const ids = new Map([...nodeKeys].map(([member, key]) => [member, nodeIdOf(key.publicKey)]));
  return { layout, members, nodeKeys, nodeIdOf: (member) => ids.get(member) ?? "" };
}

/** New keys, and a new genesis. */
export function foundChain(layout: Layout, members: readonly Member[], chainId: string): Founding {
  const validatorKeys = keysFor(members.filter(isValidator));
  const validators = [...validatorKeys].map(([{ site }, { publicKey }]) => ({
    name: `site${site}`,
    publicKey,
  }));
  const faucet = layout.app === "ledger" ? generatePrivateKey() : undefined;
  const plain = newGenesis(chainId, validators);
  const genesis = renderGenesis(faucet ? ledgerGenesis(plain, faucet.publicKey) : plain);
  return { ...withNodeKeys(layout, members), chainId, genesis, validatorKeys, faucet };
}
