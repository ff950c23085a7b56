import { MAX_WRITE_MS } from "../machine/disk.ts";
import { MAX_DRIFT } from "../machine/machine.ts";
import { BAN_MS, REDIAL_MS } from "../network/network.ts";
import { MAX_UNSTABLE_DELAY_MS } from "../network/weather.ts";
import { isCorrect, type Plan, powersAt, sum } from "../plan.ts";
import { diameterOf } from "../topology.ts";

/** The pause between an idle chain's blocks. */
const IDLE_MS = 1000;

/** How long a node may wait for a block from peers that withhold it, before it has asked them all. */
const FIRST_STALLS_MS = 750;
const LONGEST_STALL_MS = 4000;

/** The most rounds in a row whose proposers can be faulty, as priorities span twice the power. */
function faultyTurns(plan: Plan, height: number): number {
  const powers = powersAt(plan, height);
  const correct = plan.nodes.filter(isCorrect).map(({ validator }) => validator);
  const faulty = powers.filter((power, validator) => power > 0n && !correct.includes(validator));
  return sum(faulty) === 0n ? 0 : 2 * faulty.length + 2;
}

/**
 * How long after the network is stable every correct node must have committed `lastHeight`.
 *
 * A spread is the time for a block to reach every correct node: an offer, a request and the parts on
 * each link, with the writes. By the paper's Lemma 5, a round decides once its timeouts outlast a few
 * spreads and its proposer is correct and knows the highest lock, which by Lemma 6 it does one such
 * round later. Each height gets all the rounds until then, at their full length.
 */
export function progressBoundMs(
  plan: Plan,
  at: { readonly tip: number; readonly round: number; readonly lastHeight: number },
): number {
  const { base, delta } = plan.timeoutMs;
  const withholds = plan.nodes.some((node) => !isCorrect(node));
  const hopMs = 5 * plan.delayMs.max + 4 * MAX_WRITE_MS + (withholds ? FIRST_STALLS_MS : 0);
  const spreadMs = diameterOf(plan) * hopMs;
  const firstLongRound = Math.max(0, Math.ceil((2 * spreadMs - base) / delta));
  const roundMs = (round: number): number => 4 * (base + round * delta) + 4 * spreadMs;

  let boundMs =
    MAX_UNSTABLE_DELAY_MS + BAN_MS + REDIAL_MS + LONGEST_STALL_MS + at.tip * 2 * spreadMs;
  for (let height = at.tip + 1; height <= at.lastHeight; height++) {
    const first = height === at.tip + 1 ? at.round : 0;
    const last = Math.max(first, firstLongRound) + 2 + faultyTurns(plan, height);
    boundMs += IDLE_MS;
    for (let round = first; round <= last; round++) boundMs += roundMs(round);
  }
  return Math.ceil(boundMs / (1 - MAX_DRIFT / 1000));
}
