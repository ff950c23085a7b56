import type { Packet } from "@quorate/proto/link";
import type { Clock } from "@quorate/runtime";
import { Budget } from "./budget.ts";

// A sender keeps to the rate in the receiver's hello. What waits is then in its outbox, where votes
// can overtake it, and not in the sockets, where they cannot.

/** An idle link saves up this much time at its rate. */
const BURST_SECONDS = 0.1;
/** How far the consensus channel may run ahead of the rate, while the others wait. */
export const CONSENSUS_OVERDRAFT_BYTES = 1024 * 1024;
/** That overdraft, a frame, and a window's worth that the network may deliver all at once. */
const RECEIVER_SLACK_BYTES = 4 * 1024 * 1024;
/** So that empty packets and frames are not free. */
const FRAMING_BYTES = 8;

export function frameCost(packets: readonly Packet[]): number {
  return packets.reduce((sum, { payload }) => sum + payload.length + FRAMING_BYTES, FRAMING_BYTES);
}

/**
 * Unknown fields count too. A packet's true framing is less than twice what is charged for it, so
 * a frame without any costs just what its sender reckoned.
 */
export function receivedCost(packets: readonly Packet[], frameBytes: number): number {
  return Math.max(frameCost(packets), frameBytes - packets.length * FRAMING_BYTES);
}

/** For the lowest of the rates. Zero is no limit, and without any there is no budget. */
export function sendBudget(rates: readonly number[], clock: Clock): Budget | undefined {
  const rate = Math.min(...rates.filter((each) => each > 0));
  return rate < Infinity ? new Budget(rate, rate * BURST_SECONDS, clock) : undefined;
}

export function receiveBudget(rate: number, clock: Clock): Budget | undefined {
  const burst = rate * BURST_SECONDS + RECEIVER_SLACK_BYTES;
  return rate > 0 ? new Budget(rate, burst, clock) : undefined;
}
