import type { BlockId, Commit } from "@quorate/types";
import type { Fork } from "../fork.ts";

/** Asks for the earliest polka for a block, in `fromRound` or later. */
export interface Question {
  readonly height: number;
  readonly blockId: BlockId;
  readonly fromRound: number;
}

export function commitsByRound({ commits: [first, second] }: Fork): [Commit, Commit] {
  return first.round <= second.round ? [first, second] : [second, first];
}

/** The earliest polka for each block since the earlier commit is all that a correct signer needs. */
export function questionsOf(fork: Fork): Question[] {
  const commits = commitsByRound(fork);
  const fromRound = commits[0].round;
  return commits.map(({ blockId }) => ({ height: fork.height, blockId, fromRound }));
}
