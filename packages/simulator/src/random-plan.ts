import { withLatecomer } from "./late-plan.ts";
import {
  isCorrect,
  LIES,
  type Lie,
  MISHAPS,
  type Plan,
  type PowerChange,
  powerOf,
  powersAt,
  sum,
} from "./plan.ts";
import { Random } from "./random.ts";
import { layOut, type Shape } from "./topology.ts";

/** Mostly small sets: they reach the same corners as large ones, at a fraction of the cost. */
const SIZES = [1, 2, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 6, 7, 0];
const LARGE_SIZES = [8, 9, 10];
const SMALL_SHAPES: readonly Shape[] = ["mesh", "mesh", "mesh", "ring", "line", "sentries"];
const LARGE_SHAPES: readonly Shape[] = ["mesh", "ring", "ring", "line"];

/** Multiples of ten, as for generated validators: at power one, rounding lets a liar set the time. */
const POWERS = [10n, 10n, 20n, 30n, 50n];

function isWithinBound(powers: readonly bigint[], faulty: readonly number[]): boolean {
  return 3n * powerOf(powers, faulty) < sum(powers);
}

function chooseFaulty(random: Random, powers: readonly bigint[]): number[] {
  const faulty: number[] = [];
  for (const validator of random.shuffled([...powers.keys()])) {
    if (isWithinBound(powers, [...faulty, validator])) faulty.push(validator);
  }
  return random.chance(0.8) ? faulty : [];
}

/** Validators join, leave and change power, and the faulty stay under a third throughout. */
function chooseChanges(random: Random, powers: bigint[], faulty: readonly number[]): PowerChange[] {
  const changes: PowerChange[] = [];
  for (const height of random.some([1, 2, 3])) {
    const validator = random.between(0, powers.length - 1);
    const change = { height, validator, power: random.pick([0n, 0n, ...POWERS]) };
    const before = powersAt({ powers, changes }, height + 2);
    const after = before.with(validator, change.power);
    if (before[validator] !== change.power && isWithinBound(after, faulty)) changes.push(change);
  }
  return changes;
}

function chooseLies(random: Random): Lie[] {
  if (random.chance(0.1)) return ["silent"];
  const lies = LIES.filter((lie) => !["silent", "false-sync", "false-fork"].includes(lie));
  return random.shuffled(lies).slice(0, random.between(1, 3));
}

function basicPlan(seed: number): Plan {
  const random = new Random(seed, 1);
  const size = random.pick(SIZES) || random.pick(LARGE_SIZES);
  const isEqual = random.chance(0.6);
  const powers: bigint[] = Array.from({ length: size }, () =>
    isEqual ? 10n : random.pick(POWERS),
  );
  const setChanges = random.chance(0.25);
  if (setChanges && size < 10) powers.push(0n);
  const faulty = chooseFaulty(random, powers);
  const changes = setChanges ? chooseChanges(random, powers, faulty) : [];
  const lies = powers.map((_, validator) => (faulty.includes(validator) ? chooseLies(random) : []));

  // On a slow network the first rounds cannot succeed, so only timeouts that grow bring progress.
  const isSlow = random.chance(0.05);
  const maxDelayMs = random.pick([2, 10, 40]);
  return {
    seed,
    powers,
    changes,
    ...layOut(lies, random.pick(size > 5 ? LARGE_SHAPES : SMALL_SHAPES)),
    mishaps: MISHAPS.filter((mishap) => random.chance(mishap === "aimed-delays" ? 0.6 : 0.35)),
    isolated: [],
    stableAtMs: random.between(2000, 9000),
    stableAtHeight: random.between(2, 4),
    heights: setChanges ? 2 : 1,
    delayMs: isSlow ? { min: 250, max: 300 } : { min: 1, max: maxDelayMs },
    timeoutMs: isSlow ? { base: 50, delta: 300 } : { base: random.pick([100, 300]), delta: 100 },
    txEveryMs: random.pick([0, 700, 2000]),
    txBytes: random.chance(0.1) ? 150_000 : random.pick([20, 6000]),
    extensions: random.chance(0.15),
    latecomer: undefined,
    pruning: false,
    expectsFork: false,
  };
}

/** Each false fork costs the liar a link, and so blunts its other lies. Few tell them. */
function withFalseForks(plan: Plan): Plan {
  const random = new Random(plan.seed, 4);
  const nodes = plan.nodes.map((node) =>
    isCorrect(node) || random.chance(0.8)
      ? node
      : { ...node, lies: [...node.lies, "false-fork" as const] },
  );
  return { ...plan, nodes };
}

/** A sync needs a chain three times as long as other runs do, so few runs have one. */
export function randomPlan(seed: number): Plan {
  const random = new Random(seed, 3);
  const plan = { ...withFalseForks(basicPlan(seed)), pruning: random.chance(0.4) };
  if (random.chance(0.88)) return plan;
  const extensions = plan.extensions || random.chance(0.3);
  return withLatecomer({ ...plan, extensions }, random.pick(["blocks", "snapshot"]), random);
}
