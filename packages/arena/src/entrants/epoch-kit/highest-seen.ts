import { GENESIS_QC, leaderOf, type Message, proposalOf } from "@quorate/protocols/epoch-kit";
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

/**
 * A is cut off for two epochs, and Z locks it on the first block, which nobody else extends. From
 * then on B and C vote, Z hides the QC, and shows it once the next leader has proposed without it.
 * Each QC reaches everyone within Δ, as the paper assumes.
 */
export function highestSeen(epochDeltas: number): Scenario<Message> {
  const epochMs = epochDeltas * DELTA_MS;
  const stableAtMs = 2 * epochMs;
  const script = following({
    epochMs,
    cues: {
      0(epoch, seat, hoard) {
        if (leaderOf(epoch, seat.size) !== Z) return [];
        const justify = hoard.of(epoch - 2) ?? GENESIS_QC;
        const proposal = proposalOf(seat, epoch, justify);
        if (epoch > 3) return sendTo([A, B, C], proposal);
        // In the chained protocol it takes a child of the first block to lock A on it.
        return [...sendTo([A], proposal), ...sendTo([B, C], proposalOf(seat, epoch, GENESIS_QC))];
      },
      1: (epoch, _, hoard) => (epoch > 2 ? show([A, B, C], hoard.of(epoch - 1)) : []),
    },
    onQC: (qc) => (qc.subject.epoch === 1 ? show([A, B, C], qc) : []),
  });
  return {
    about: "before each vote Z shows A, which has an old lock, a QC that the leader has not seen",
    flaw: { rule: "highest-seen", breaks: "progress" },
    stage: () => ({
      conditions: withZ(stableAtMs),
      scripts: { [Z]: script },
      route(packet) {
        const { from, to, message } = packet;
        const heldMs = heldUntil(stableAtMs, packet);
        if (from !== Z) return from === A || to === A ? heldMs : FAST_MS;
        return message.kind === "certificate" && to !== A ? Math.max(heldMs, DELTA_MS) : FAST_MS;
      },
    }),
  };
}
