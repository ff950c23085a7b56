import type { Timeouts } from "@quorate/consensus";

/** How long a node may go unheard at the next height: it decides, gets the proposal and prevotes. */
export const STRAGGLER_DELAYS = 3;

/** The least waits that let a correct proposer's round succeed, where a message takes up to Δ. */
export function timeoutsFor(delayMs: number): Timeouts {
  const deltaMs = Math.ceil(delayMs / 4);
  return {
    // The proposer enters the round up to Δ later, and its proposal takes Δ.
    propose: { baseMs: 2 * delayMs, deltaMs },
    // The last node prevotes up to Δ later, and its prevote takes Δ.
    prevote: { baseMs: 2 * delayMs, deltaMs },
    // The last node locks up to 2Δ later, and its polka takes Δ.
    precommit: { baseMs: 3 * delayMs, deltaMs },
  };
}
