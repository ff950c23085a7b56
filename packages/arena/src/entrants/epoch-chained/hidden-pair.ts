import { type Message, type Proposal, proposalOf } from "@quorate/protocols/epoch-kit";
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
} from "../epoch-kit/script.ts";

const REVEALING_EPOCH = 7;

/**
 * A misses the blocks of epochs 2 and 3, so only Z can complete their QCs. B and C vote for the
 * second without the first's QC, and so lock neither. Epochs 4 to 6 confirm a fork.
 */
export function hiddenPair(epochDeltas: number): Scenario<Message> {
  const epochMs = epochDeltas * DELTA_MS;
  const stableAtMs = REVEALING_EPOCH * epochMs;
  return {
    about: "Z hides the QCs of two successive blocks until a fork is confirmed",
    flaw: { rule: "confirmation", breaks: "agreement" },
    stage() {
      let second: Proposal | undefined;
      const script = following({
        epochMs,
        onMessage(message) {
          if (message.kind === "proposal" && message.block.slot === 2) second = message;
        },
        cues: {
          0(epoch, seat, hoard) {
            if (epoch === REVEALING_EPOCH) return [2, 3].flatMap((at) => show([B], hoard.of(at)));
            if (epoch !== 3 || !second) return [];
            const { justify, block } = second;
            return sendTo([B, C], proposalOf(seat, epoch, justify, seat.payload(), block.id));
          },
        },
      });
      return {
        conditions: withZ(stableAtMs),
        scripts: { [Z]: script },
        route(packet) {
          const { to, message } = packet;
          const isMissed = to === A && message.kind === "proposal" && message.block.slot === 2;
          return isMissed ? heldUntil(stableAtMs, packet) : FAST_MS;
        },
      };
    },
  };
}
