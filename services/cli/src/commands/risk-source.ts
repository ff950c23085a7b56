import { RpcProvider } from "@quorate/light";
import { powerOf } from "@quorate/risk";
import { MAX_GENESIS_BYTES, readUserFile, UserError } from "@quorate/runtime";
import { check, MAX_VALIDATORS, parseGenesis } from "@quorate/types";
import { firstMembers, type Member, membersOf } from "../doctor/power.ts";
import { toldPlainly } from "../providers.ts";
import type { RiskFlags } from "./risk-flags.ts";

export interface NamedMember extends Member {
  /** Only a genesis file has names. */
  readonly name?: string | undefined;
}

export interface SourcedSet {
  readonly source:
    | { readonly node: string; readonly height: number }
    | { readonly genesis: string };
  readonly members: readonly NamedMember[];
}

function parseMembers(text: string): NamedMember[] {
  const genesis = parseGenesis(text);
  const { validators } = genesis;
  check(validators.length > 0, "it lists no validators; ask the running chain with --node");
  check(validators.length <= MAX_VALIDATORS, `it lists more than ${MAX_VALIDATORS} validators`);
  return firstMembers(genesis).map((member, index) => {
    return { ...member, name: validators[index]?.name || undefined };
  });
}

async function askNode(flags: RiskFlags): Promise<SourcedSet> {
  const provider = new RpcProvider(flags.node.href);
  // Every page is asked for at one height, since the set may change between them.
  const height = flags.height ?? (await provider.latestHeight());
  const members = membersOf(await provider.validators(height));
  if (powerOf(members) === 0n) {
    throw new UserError(`${provider.name} gave a validator set without voting power`);
  }
  return { source: { node: provider.name, height }, members };
}

export async function readSet(flags: RiskFlags): Promise<SourcedSet> {
  const { genesis } = flags;
  if (genesis === undefined) return askNode(flags).catch(toldPlainly);
  const options = { namedBy: "--genesis", maxBytes: MAX_GENESIS_BYTES };
  return { source: { genesis }, members: readUserFile(genesis, parseMembers, options) };
}
