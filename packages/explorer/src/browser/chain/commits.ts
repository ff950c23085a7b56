import type { Commit, Validator } from "../rpc/answers.ts";
import { call } from "../rpc/call.ts";
import { validatorSet } from "./validator-sets.ts";

export type Mark = "block" | "nil" | "absent";

const MARK_OF_FLAG: Readonly<Record<number, Mark>> = { 2: "block", 3: "nil" };

export interface Signers {
  readonly height: number;
  readonly round: number;
  readonly proposer: string;
  readonly validators: readonly Validator[];
  /** By address. */
  readonly marks: ReadonlyMap<string, Mark>;
}

/** An absent signature has no address, so its place in that height's set says whose it is. */
export function marksOf(commit: Commit, validators: readonly Validator[]): Signers["marks"] {
  const markAt = (index: number): Mark =>
    MARK_OF_FLAG[commit.signatures[index]?.block_id_flag ?? 1] ?? "absent";
  return new Map(validators.map(({ address }, index) => [address, markAt(index)]));
}

export async function readSigners(height: number, signal: AbortSignal): Promise<Signers> {
  const { signed_header } = await call("commit", { height: String(height) }, { signal });
  const { header, commit } = signed_header;
  const validators = await validatorSet(height, header.validators_hash);
  const marks = marksOf(commit, validators);
  return { height, round: commit.round, proposer: header.proposer_address, validators, marks };
}
