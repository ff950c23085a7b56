import type { Validator } from "../rpc/answers.ts";
import { readSigners, type Signers } from "./commits.ts";
import { currentChain } from "./follow.ts";
import { validatorSet } from "./validator-sets.ts";

/** Each costs a call, so a page looks back no further. */
export const COMMITS = 50;
/** A browser opens six connections to a host, and this leaves one for following the chain. */
const CALLS_AT_ONCE = 5;

export interface Attendance {
  readonly validators: readonly Validator[];
  /** Rising. */
  readonly commits: readonly Signers[];
}

/** The earliest height may have moved since the page last asked for it. */
function skipIfPruned(error: Error): [] {
  if (error.message.includes("lowest height is")) return [];
  throw error;
}

export async function readAttendance(
  signal: AbortSignal,
  previous?: Attendance,
): Promise<Attendance> {
  const { earliest, latest, blocks } = currentChain();
  const validators = await validatorSet(latest, blocks[0]?.header.validators_hash ?? "");
  async function read(height: number): Promise<Signers | []> {
    const known = previous?.commits.find((commit) => commit.height === height);
    return known ?? readSigners(height, signal).catch(skipIfPruned);
  }
  const commits: Signers[] = [];
  // The latest block's commit is left out: it may yet gain signatures.
  for (let low = Math.max(earliest, latest - COMMITS); low < latest; low += CALLS_AT_ONCE) {
    const length = Math.min(CALLS_AT_ONCE, latest - low);
    const group = await Promise.all(Array.from({ length }, (_, at) => read(low + at)));
    commits.push(...group.flat());
  }
  return { validators, commits };
}
