import type { Validator } from "../rpc/answers.ts";
import { call } from "../rpc/call.ts";

const KEPT_SETS = 16;
const sets = new Map<string, Promise<readonly Validator[]>>();

async function readSet(height: number): Promise<readonly Validator[]> {
  const all: Validator[] = [];
  for (let page = 1; ; page++) {
    const params = { height: String(height), page: String(page), per_page: "100" };
    const { validators, total } = await call("validators", params);
    all.push(...validators);
    if (validators.length === 0 || all.length >= Number(total)) return all;
  }
}

/** The validators at a height, in the order of a commit's signatures. Heights share a set by hash. */
export function validatorSet(height: number, hash: string): Promise<readonly Validator[]> {
  const known = sets.get(hash);
  if (known) return known;
  const set = readSet(height);
  set.catch(() => sets.delete(hash));
  sets.set(hash, set);
  for (const old of [...sets.keys()].slice(0, -KEPT_SETS)) sets.delete(old);
  return set;
}

export function powerOf(validators: readonly Validator[]): bigint {
  return validators.reduce((sum, { voting_power }) => sum + BigInt(voting_power), 0n);
}
