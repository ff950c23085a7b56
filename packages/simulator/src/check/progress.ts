import { MAX_WRITE_MS } from "../machine/disk.ts";
import { MAX_DRIFT } from "../machine/machine.ts";
import { BAN_MS, REDIAL_MS } from "../network/network.ts";
import { MAX_UNSTABLE_DELAY_MS } from "../network/weather.ts";
import { faultyValidators, isCorrect, type Plan, powersAt } from "../plan.ts";
import { diameterOf } from "../topology.ts";

/** The pause between an idle chain's blocks. */
const IDLE_MS = 1000;

/** How long a node may wait for a block from peers that withhold it, before it has asked them all. */
const FIRST_STALLS_MS = 750;
const LONGEST_STALL_MS = 4000;

/** For a latecomer: silent peers time out at each stage, and failed attempts pause before the next. */
const SYNC_MS = 60_000;

/** The most rounds in a row whose proposers can be faulty, as priorities span twice the power. */
function faultyTurns(plan: Plan, height: number): number {
  const powers = powersAt(plan, height);
  const faulty = faultyValidators(plan).filter((validator) => powers[validator] !== 0n);
  return faulty.length === 0 ? 0 : 2 * faulty.length + 2;
}

/** The time for a block to reach every correct node: an offer, a request and the parts on each link. */
function spreadMsOf(plan: Plan): number {
  const withholds = plan.nodes.some((node) => !isCorrect(node));
  const hopMs = 5 * plan.delayMs.max + 4 * MAX_WRITE_MS + (withholds ? FIRST_STALLS_MS : 0);
  return diameterOf(plan) * hopMs;
}

/** Where the chain was when the network became stable, and the height that all must then commit. */
export interface Outset {
  readonly tip: number;
  readonly round: number;
  readonly lastHeight: number;
}

function firstRound(height: number, at: Outset): number {
  return height === at.tip + 1 ? at.round : 0;
}

/**
 * The round by which a height must be decided on a stable network. By the paper's Lemma 5, a round
 * decides once its timeouts outlast two spreads and its proposer is correct and knows the highest
 * lock, which by Lemma 6 it does one such round later.
 */
function lastRound(plan: Plan, height: number, at: Outset): number {
  const { base, delta } = plan.timeoutMs;
  const firstLongRound = Math.ceil((2 * spreadMsOf(plan) - base) / delta);
  return Math.max(firstRound(height, at), firstLongRound) + 2 + faultyTurns(plan, height);
}

/** How long all of that may take: the links' recovery, then every allowed round at full length. */
export function progressBoundMs(plan: Plan, at: Outset): number {
  const { base, delta } = plan.timeoutMs;
  const spreadMs = spreadMsOf(plan);
  let boundMs =
    MAX_UNSTABLE_DELAY_MS + BAN_MS + REDIAL_MS + LONGEST_STALL_MS + at.tip * 2 * spreadMs;
  if (plan.latecomer) boundMs += SYNC_MS;
  for (let height = at.tip + 1; height <= at.lastHeight; height++) {
    const last = lastRound(plan, height, at);
    boundMs += IDLE_MS;
    for (let round = firstRound(height, at); round <= last; round++) {
      boundMs += 4 * (base + round * delta) + 4 * spreadMs;
    }
  }
  return Math.ceil(boundMs / (1 - MAX_DRIFT / 1000));
}

/** Two rounds are added, for those that fail while the links recover. */
export function isRoundOverdue(plan: Plan, height: number, round: number, at: Outset): boolean {
  return height > at.tip && round > lastRound(plan, height, at) + 2;
}
