// Each rule names more than a third of the power, and asks only for a polka that a validator which
// follows Algorithm 1 of "The latest gossip on BFT consensus" must have seen.
import { type BlockId, type Commit, equalBlockIds, type Vote, votesOf } from "@quorate/types";
import type { Fork } from "../fork.ts";
import { type Polka, prevotesOf } from "../polka.ts";
import { commitsByRound } from "./questions.ts";

/** A polka for this block, from any of these rounds, answers the charge. */
export interface MissingPolka {
  readonly blockId: BlockId;
  readonly fromRound: number;
  /** Inclusive. */
  readonly toRound: number;
}

export interface Suspects {
  /** By index in the set. */
  readonly votes: ReadonlyMap<number, readonly Vote[]>;
  readonly missing: MissingPolka;
}

function precommitsFor(commit: Commit): Map<number, Vote> {
  const votes = votesOf(commit).filter(({ blockId }) => blockId !== undefined);
  return new Map(votes.map((vote) => [vote.validatorIndex, vote]));
}

/** Line 36: a precommit for a block needs a polka for it in the same round. */
function precommittedWithoutPolka(commit: Commit): Suspects {
  const { blockId, round } = commit;
  return {
    votes: new Map(Array.from(precommitsFor(commit), ([index, vote]) => [index, [vote]])),
    missing: { blockId, fromRound: round, toRound: round },
  };
}

/**
 * Lines 23 and 29: whoever precommitted one block prevotes another in a later round only after a polka
 * for that one, from the precommit's round on. Either the proposal cited it, or it moved the lock.
 */
function leftLockWithoutPolka(locked: Commit, earliest: Polka, alike: readonly Polka[]): Suspects {
  const precommits = precommitsFor(locked);
  const votes = new Map<number, Vote[]>();
  for (const prevote of alike.flatMap(prevotesOf)) {
    const precommit = precommits.get(prevote.validatorIndex);
    if (precommit) votes.set(prevote.validatorIndex, [precommit, prevote]);
  }
  const { blockId, round } = earliest;
  return { votes, missing: { blockId, fromRound: locked.round, toRound: round - 1 } };
}

/** For a fork in which double votes do not account for more than a third of the power. */
export function suspectsOf(fork: Fork, polkas: readonly Polka[]): Suspects {
  const [earlier, later] = commitsByRound(fork);
  const forLater = polkas
    .filter(({ blockId }) => equalBlockIds(blockId, later.blockId))
    .filter(({ round }) => round >= earlier.round && round <= later.round)
    .sort((a, b) => a.round - b.round);
  const [earliest] = forLater;
  if (!earliest) return precommittedWithoutPolka(later);
  // It is correct to prevote one block and then precommit another. But the polka for that other is
  // missing, since two polkas of one round would have shown enough double votes.
  if (earliest.round === earlier.round) return precommittedWithoutPolka(earlier);
  const alike = forLater.filter(({ round }) => round === earliest.round);
  return leftLockWithoutPolka(earlier, earliest, alike);
}
