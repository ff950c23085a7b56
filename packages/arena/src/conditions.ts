import { faultsOf } from "@quorate/protocols/kit";
import type { Random } from "@quorate/simulator/time";

export interface Partition {
  readonly fromMs: number;
  readonly toMs: number;
  /** These are cut off from the rest. Their messages wait, unless they are lost. */
  readonly nodes: readonly number[];
}

export interface Crash {
  readonly node: number;
  readonly fromMs: number;
  readonly toMs: number;
}

/** A network and its faults, in terms that fit every protocol. */
export interface Conditions {
  readonly validators: number;
  /** The last so many of them start outside the committee, if the protocol replaces members. */
  readonly candidates?: number;
  /** On a stable network a message takes from the first to the second. The second is Δ. */
  readonly delayMs: readonly [least: number, most: number];
  /** The global stabilisation time. Partitions, crashes and wrong clocks end by then. */
  readonly stableAtMs: number;
  /** Before it, a message may take this long, though it arrives by Δ after it. */
  readonly unstableDelayMs: number;
  /** Before it, this share of messages is lost. */
  readonly loss: number;
  /** Before it, clocks are up to this far off. */
  readonly clockErrorMs: number;
  readonly partitions: readonly Partition[];
  readonly crashes: readonly Crash[];
  /** Pairs of nodes whose link keeps to Δ at all times. */
  readonly synchronousLinks: readonly (readonly [number, number])[];
  /** The name of each faulty node's lie, by its index. */
  readonly faulty: Readonly<Record<number, string>>;
  readonly payloadBytes: number;
  /** How many entries every correct node must output beyond any output before stability. */
  readonly heights: number;
}

export const CALM: Conditions = {
  validators: 4,
  delayMs: [10, 100],
  stableAtMs: 0,
  unstableDelayMs: 0,
  loss: 0,
  clockErrorMs: 0,
  partitions: [],
  crashes: [],
  synchronousLinks: [],
  faulty: {},
  payloadBytes: 1024,
  heights: 5,
};

export function nodesOf({ validators }: Conditions): number[] {
  return Array.from({ length: validators }, (_, index) => index);
}

/** Partial synchrony, with reliable links, true clocks and under a third faulty. */
export function randomConditions(random: Random, lies: readonly string[]): Conditions {
  const validators = random.pick([4, 4, 4, 4, 5, 6, 7]);
  const nodes = nodesOf({ ...CALM, validators });
  const faulty = random.shuffled(nodes).slice(0, random.chance(0.85) ? faultsOf(validators) : 0);
  const stableAtMs = random.pick([0, 2000, 5000, 10_000]);
  const partitions = Array.from({ length: stableAtMs && random.between(0, 3) }, () => {
    const fromMs = random.between(0, stableAtMs);
    return { fromMs, toMs: random.between(fromMs, stableAtMs), nodes: random.some(nodes) };
  });
  return {
    ...CALM,
    validators,
    stableAtMs,
    unstableDelayMs: random.pick([150, 400, 2000]),
    partitions,
    faulty: Object.fromEntries(faulty.map((node) => [node, random.pick(lies)])),
  };
}
