import { type Message, proposalOf } from "@quorate/protocols/epoch-kit";
import type { Scenario } from "../../entrant.ts";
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
} from "./script.ts";

interface Move {
  /** The epoch of the block that Z's block extends. */
  readonly parent: number;
  readonly voters: readonly number[];
  /** Who sees the QC that locks, and who the one that confirms. */
  readonly lockers?: readonly number[];
  readonly confirmers?: readonly number[];
}

/** A block that extends the lock releases nothing, so A's lock must first move to a dead end. */
const MOVES: Readonly<Record<number, Move>> = {
  3: { parent: 0, voters: [A, B], lockers: [A, B], confirmers: [B] },
  7: { parent: 3, voters: [A, B], lockers: [A] },
  11: { parent: 3, voters: [B, C] },
  // A sees a higher QC off its lock's chain, and releases the lock. C never had one.
  15: { parent: 11, voters: [A] },
  19: { parent: 0, voters: [A, C], lockers: [A, C], confirmers: [A, C] },
};
const LAST_EPOCH = 19;

/** `epochDeltas` is the length of an epoch that confirms nothing, where Starts take Δ. */
export function releasedLock(stages: number, epochDeltas: number): Scenario<Message> {
  const epochMs = epochDeltas * DELTA_MS;
  const stableAtMs = LAST_EPOCH * epochMs;
  const script = following({
    epochMs,
    cues: {
      0(epoch, seat, hoard) {
        const move = MOVES[epoch];
        const justify = move && hoard.of(move.parent);
        return justify ? sendTo(move.voters, proposalOf(seat, epoch, justify)) : [];
      },
    },
    onQC(qc) {
      const { epoch, stage } = qc.subject;
      const { voters = [], lockers = [], confirmers = [] } = MOVES[epoch] ?? {};
      if (stage === stages) return show(confirmers, qc);
      return show(stage < stages - 1 && lockers.length > 0 ? voters : lockers, qc);
    },
  });
  return {
    about: "B confirms a block; a higher QC makes A release its lock; A and C confirm a fork",
    flaw: { rule: "release", breaks: "agreement" },
    stage: () => ({
      conditions: withZ(stableAtMs),
      scripts: { [Z]: script },
      route(packet) {
        if (packet.from === Z || packet.to === Z) return FAST_MS;
        return packet.message.kind === "start" ? DELTA_MS : heldUntil(stableAtMs, packet);
      },
    }),
  };
}
