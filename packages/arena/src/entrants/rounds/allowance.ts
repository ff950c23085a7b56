import { STRAGGLER_DELAYS, timeoutsFor } from "@quorate/protocols/rounds";
import type { Conditions } from "../../conditions.ts";

/**
 * The height that is open at stability may need a whole turn of proposers to reach the node with
 * the highest lock. Each later one may lose a round to a late start, and one to each faulty node.
 */
export function allowanceMs(conditions: Conditions, commitMs: number): number {
  const { validators, faulty, heights, stableAtMs } = conditions;
  const [, delayMs] = conditions.delayMs;
  const { propose, prevote, precommit } = timeoutsFor(delayMs);
  const faults = Object.keys(faulty).length;
  // Three timeouts, three messages, and the relay of the quorum that ends it.
  const roundMs = (round: number): number =>
    [propose, prevote, precommit].reduce(
      (sum, { baseMs, deltaMs }) => sum + baseMs + round * deltaMs,
      4 * delayMs,
    );
  const heightMs = (first: number, rounds: number): number =>
    Array.from({ length: rounds }, (_, at) => roundMs(first + at)).reduce(
      (sum, ms) => sum + ms,
      2 * commitMs + (STRAGGLER_DELAYS + 1) * delayMs,
    );
  // A correct proposer's round fails only after a timeout.
  let reached = 0;
  for (let atMs = 0; atMs < stableAtMs; reached++) {
    atMs += propose.baseMs + reached * propose.deltaMs;
  }
  return heightMs(reached, validators + 2) + heights * heightMs(0, faults + 2);
}
