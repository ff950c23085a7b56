// A fork at level 1, told as who is shown what. The correct nodes are real machines that hear only
// the coalition, so they sign nothing that the protocol forbids.
import type { Crash } from "../../conditions.ts";

/** What happens to one value in one round. Faulty votes make up each quorum. */
export interface Act {
  readonly round: number;
  readonly value: "A" | "B";
  /** The round whose preendorsements a faulty proposer shows. */
  readonly cites?: number;
  /** The correct nodes that are shown the proposal. */
  readonly preendorsers: readonly number[];
  /** The correct nodes that are shown its preendorsements, and so lock. */
  readonly endorsers?: readonly number[];
  /** A correct node that is shown its endorsements, at the end of the plot. */
  readonly decider?: number;
  /** Under the published scheme, the faulty endorsers carry this round's preendorsements. */
  readonly attaches?: number;
  /** The decider is first shown the endorsements without their justifications. */
  readonly strips?: boolean;
}

export interface Plot {
  /** The committee, in the order in which it proposes. */
  readonly bakers: readonly number[];
  readonly observers?: number;
  readonly faulty: readonly number[];
  readonly acts: readonly Act[];
  readonly crashes?: readonly Crash[];
}

/** Long enough for a vote to reach the coalition, and for its answer to come back. */
export const PHASE_MS = 400;

export function endOf(round: number): number {
  return 3 * PHASE_MS * round;
}
