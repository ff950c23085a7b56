// In each epoch Z locks one node in secret. That node refuses the next block, which leaves Z with
// the deciding vote again. Each QC reaches everyone within Δ, as the paper assumes.
import { leaderOf, type Message, proposalOf } from "@quorate/protocols/epoch-kit";
import { TIMEOUT_DELTAS } from "@quorate/protocols/hotstuff";
import { sign } from "@quorate/protocols/kit";
import type { Scenario, Staging } from "../../entrant.ts";
import {
  A,
  B,
  C,
  DELTA_MS,
  FAST_MS,
  following,
  heldUntil,
  sendTo,
  show,
  withZ,
  Z,
} from "../epoch-kit/script.ts";

const TIMEOUT_MS = TIMEOUT_DELTAS * DELTA_MS;
/** Time for three fast messages, and too little for a slow one. */
const START_MS = DELTA_MS / 2;
const EPOCH_MS = TIMEOUT_MS + START_MS;
const CORRECT = [A, B, C];

/** The node that is locked in this epoch. It never leads the next. */
function victimOf(epoch: number): number {
  return leaderOf(epoch + 1, 4) === A ? B : A;
}

/** `isEarly` says who gets a QC of this epoch and stage at once. Others get it after Δ. */
function hiddenLock(
  revealAtMs: number,
  isEarly: (node: number, epoch: number, stage: number) => boolean,
): Staging<Message> {
  const script = following({
    epochMs: EPOCH_MS,
    cues: {
      0(epoch, seat, hoard) {
        const justify = leaderOf(epoch, seat.size) === Z && hoard.of(epoch - 2);
        return justify ? sendTo(CORRECT, proposalOf(seat, epoch, justify)) : [];
      },
      [revealAtMs]: (epoch, _, hoard) => show(CORRECT, hoard.of(epoch)),
      [TIMEOUT_MS]: (epoch, seat) =>
        sendTo(CORRECT, {
          kind: "start",
          ...sign(seat, { type: "start", epoch: epoch + 1, confirmed: 0 } as const),
        }),
    },
    onQC: (qc) => (qc.subject.stage === 2 ? show(CORRECT, qc) : []),
  });
  return {
    conditions: withZ(EPOCH_MS),
    scripts: { [Z]: script },
    route(packet) {
      const { from, to, message } = packet;
      if (message.kind === "start") {
        return from === victimOf(message.subject.epoch - 1) ? DELTA_MS : START_MS;
      }
      if (message.kind === "certificate" && from === Z) {
        return isEarly(to, message.qc.subject.epoch, message.qc.subject.stage) ? FAST_MS : DELTA_MS;
      }
      // Nobody is locked yet in the first epoch, so A must miss its block.
      const isMissed = to === A && message.kind === "proposal" && message.block.slot === 1;
      return isMissed ? heldUntil(EPOCH_MS, packet) : FAST_MS;
    },
  };
}

/** Section 5 (4) of "Notes on modern consensus protocols". */
export const TWO_STAGES: Scenario<Message> = {
  about: "why there are three stages: with two, Z hides each epoch's lock from the next leader",
  flaw: { rule: "two-stages", breaks: "progress" },
  stage: () => hiddenLock(TIMEOUT_MS - 2 * FAST_MS, (node, epoch) => node === victimOf(epoch)),
};

export const VOTES_AFTER_START: Scenario<Message> = {
  about: "Z runs stage 2 after the Starts are sent, so that none of them tells of the new lock",
  flaw: { rule: "votes-after-start", breaks: "progress" },
  stage: () =>
    hiddenLock(TIMEOUT_MS + 1, (node, epoch, stage) => {
      const leader = leaderOf(epoch + 1, 4);
      return stage === 1 ? node !== (leader === Z ? C : leader) : node === victimOf(epoch);
    }),
};
