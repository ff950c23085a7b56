import { INITIAL_STATE, type State, type ValueAtRound, type VoteType } from "@quorate/consensus";
import type { Checkpoint } from "@quorate/proto/store";
import {
  type BlockId,
  blockIdFromProto,
  formatBlockId,
  type Proposal,
  proposalFromProto,
  required,
  type Vote,
  voteFromProto,
} from "@quorate/types";
import { UNKNOWN_VALUE } from "../height/value.ts";
import { comparePositions, type LastSigned, stepNumbered } from "../signing/signer.ts";

/** A vote that may or may not have been signed before the crash. Asking again is safe either way. */
export interface Intent {
  readonly type: VoteType;
  readonly round: number;
  readonly blockId: BlockId | undefined;
}

/** Where a validator was, in the height that it had not finished. */
export interface Recovered {
  readonly state: State;
  readonly intent: Intent | undefined;
  readonly proposals: readonly Proposal[];
  readonly votes: readonly Vote[];
}

function stateOf({ round, step, locked, valid }: Checkpoint): State {
  return { round, step: required(stepNumbered(step), "the log's step"), locked, valid };
}

function intentAt({ round, step }: State, blockId: BlockId | undefined): Intent | undefined {
  return step === "propose" ? undefined : { type: step, round, blockId };
}

/**
 * The safest lock that a signing record allows. Short of a precommit for a block, the validator may
 * have locked on anything in any earlier round.
 */
function lockImpliedBy({ round, step, blockId }: LastSigned): ValueAtRound | undefined {
  if (step === "precommit" && blockId) return { value: formatBlockId(blockId), round };
  return round > 0 ? { value: UNKNOWN_VALUE, round: round - 1 } : undefined;
}

/** Undefined when the validator had signed nothing at this height. */
export function recover(
  height: number,
  checkpoints: readonly Checkpoint[],
  lastSigned: LastSigned | undefined,
): Recovered | undefined {
  const proposals = checkpoints.flatMap((checkpoint) =>
    checkpoint.proposals.map(proposalFromProto),
  );
  const votes = checkpoints.flatMap((checkpoint) => checkpoint.votes.map(voteFromProto));
  const last = checkpoints.at(-1);
  const logged = last && stateOf(last);

  // The log is written before the signer is asked. If the signer is ahead, the log was lost.
  if (lastSigned?.height === height) {
    if (!logged || comparePositions(lastSigned, { ...logged, height }) > 0) {
      const { round, step, blockId } = lastSigned;
      const state = {
        ...(logged ?? INITIAL_STATE),
        round,
        step,
        locked: lockImpliedBy(lastSigned),
      };
      return { state, intent: intentAt(state, blockId), proposals, votes };
    }
  }
  if (!logged) return undefined;

  const voted = checkpoints.findLast(({ intent }) => intent);
  const blockId = voted?.intent?.blockId && blockIdFromProto(voted.intent.blockId);
  return { state: logged, intent: voted && intentAt(stateOf(voted), blockId), proposals, votes };
}
