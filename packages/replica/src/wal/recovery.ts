import { INITIAL_STATE, type State, type ValueAtRound, type VoteType } from "@quorate/consensus";
import type { Checkpoint } from "@quorate/proto/store";
import type { ServiceContext } from "@quorate/runtime";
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

/** Where a validator was, in the last height in which it took part. */
export interface Recovered {
  /** Above the chain's, if the chain's data was lost or rolled back. */
  readonly height: number;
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

/** Undefined when the validator has signed nothing at `chainHeight` or above. */
export function recover(
  chainHeight: number,
  undecided: readonly Checkpoint[],
  lastSigned: LastSigned | undefined,
): Recovered | undefined {
  const height = Math.max(chainHeight, undecided.at(-1)?.height ?? 0, lastSigned?.height ?? 0);
  const checkpoints = undecided.filter((checkpoint) => checkpoint.height === height);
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
      return { height, state, intent: intentAt(state, blockId), proposals, votes };
    }
  }
  if (!logged) return undefined;

  const voted = checkpoints.findLast(({ intent }) => intent);
  const blockId = voted?.intent?.blockId && blockIdFromProto(voted.intent.blockId);
  return {
    height,
    state: logged,
    intent: voted && intentAt(stateOf(voted), blockId),
    proposals,
    votes,
  };
}

/** Tells the operator of a lock whose block is not known, and drops it if they have asked for that. */
export function reviewLock(
  recovered: Recovered,
  { config, logger }: Pick<ServiceContext, "config" | "logger">,
): Recovered {
  const { height, state } = recovered;
  if (state.locked?.value !== UNKNOWN_VALUE) return recovered;
  if (config.consensus.unsafeForgetLockAtHeight === height) {
    logger.warn({ height }, "forgetting a lock that this validator may hold, as configured");
    return { ...recovered, state: { ...state, locked: undefined } };
  }
  logger.warn(
    { height, round: state.round },
    "the write-ahead log is behind the signing record, so at this height the validator prevotes " +
      "only blocks that a quorum has prevoted; see consensus.unsafe_forget_lock_at_height",
  );
  return recovered;
}
