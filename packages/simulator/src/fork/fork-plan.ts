import { type Plan, type PowerChange, powerOf, powersAt, sum } from "../plan.ts";
import { Random } from "../random.ts";
import { layOut, SHAPES, type Shape } from "../topology.ts";
import { ANSWERS, type Attack, type Branch } from "./attack.ts";
import { amnesiaScript, type Camps, equivocationScript } from "./script.ts";

const SIZES = [3, 4, 4, 4, 4, 5, 5, 6, 7, 7, 8, 10];
const POWERS = [10n, 10n, 20n, 30n, 50n];

/** Longer than the crashes can last, so that only the coalition ends rounds. */
const TIMEOUT_MS = { base: 10_000, delta: 0 };

interface Cast {
  readonly powers: readonly bigint[];
  readonly coalition: readonly number[];
  readonly camps: Camps;
}

/** Each camp has a proposer and, with the coalition, a quorum. So the coalition has over a third. */
function canFork({ powers, coalition, camps }: Cast): boolean {
  return camps.every(
    (camp) =>
      powerOf(powers, camp) > 0n &&
      3n * powerOf(powers, [...camp, ...coalition]) > 2n * sum(powers),
  );
}

function chooseCast(random: Random): Cast {
  const size = random.pick(SIZES);
  for (;;) {
    // Three equal validators cannot be split, so this is chosen anew each time.
    const isEqual = random.chance(0.5);
    const powers = Array.from({ length: size }, () => (isEqual ? 10n : random.pick(POWERS)));
    const order = random.shuffled([...powers.keys()]);
    const most = random.chance(0.15) ? size - 2 : Math.ceil(size / 2);
    const coalition = order.splice(0, random.between(1, most)).sort((a, b) => a - b);
    const camps = [order.splice(0, random.between(1, order.length)), order] as const;
    if (canFork({ powers, coalition, camps })) return { powers, coalition, camps };
  }
}

/** The forked block, or the one before, changes the set that the branches go on with. */
function chooseChanges(random: Random, cast: Cast, forkHeight: number): PowerChange[] {
  const height = Math.max(1, forkHeight - random.between(0, 1));
  const validator = random.between(0, cast.powers.length - 1);
  const changes = [{ height, validator, power: random.pick([0n, 0n, ...POWERS]) }];
  const powers = powersAt({ powers: cast.powers, changes }, height + 2);
  return random.chance(0.6) && canFork({ ...cast, powers }) ? changes : [];
}

function chooseBranches(random: Random, kind: Attack["kind"], camps: Camps): [Branch, Branch] {
  // To extend both, the coalition would have to vote twice.
  const still = kind === "amnesia" ? random.between(0, 1) : undefined;
  const branch = (block: 0 | 1): Branch => {
    const heights = block === still ? 0 : random.pick([0, 0, 1, 2]);
    const camp = camps[block];
    const leavesOneOut = heights === 0 && camp.length > 1 && random.chance(0.4);
    return { validators: leavesOneOut ? camp.slice(1) : camp, heights };
  };
  return [branch(0), branch(1)];
}

/** The correct nodes in this shape, and one node for the coalition that reaches every site. */
export function stageAttack(
  calm: Plan,
  powers: readonly bigint[],
  shape: Shape,
  attack: Attack,
): Plan {
  const { nodes, links } = layOut(
    powers.map((_, validator) => (attack.coalition.includes(validator) ? ["silent"] : [])),
    shape,
  );
  const facing = [...nodes.keys()].filter(
    (place) => shape !== "sentries" || nodes[place]?.validator === undefined,
  );
  const lie = attack.kind === "amnesia" ? "forget-locks" : "equivocate-votes";
  return {
    ...calm,
    powers,
    nodes: [...nodes, { name: "coalition", validator: undefined, lies: [lie] }],
    links: [...links, ...facing.map((place) => [nodes.length, place] as const)],
    stableAtMs: Number.POSITIVE_INFINITY,
    stableAtHeight: Number.POSITIVE_INFINITY,
    heights: 0,
    timeoutMs: TIMEOUT_MS,
    txEveryMs: 0,
    attack,
  };
}

export function forkPlan(calm: Plan, kind: Attack["kind"]): Plan {
  const random = new Random(calm.seed, kind === "amnesia" ? 5 : 6);
  const cast = chooseCast(random);
  const { powers, coalition, camps } = cast;
  const height = random.pick([1, 1, 2, 2, 3]);
  const attack = {
    kind,
    coalition,
    height,
    acts: (kind === "amnesia" ? amnesiaScript : equivocationScript)(random, camps),
    branches: chooseBranches(random, kind, camps),
    crashes: random.pick([0, 0, 1, 2, 3]),
    breaksLinks: random.chance(0.5),
    answers: random.pick(ANSWERS),
    cutOff: random.pick([[], [], camps[0], camps[0], [random.pick(camps.flat())]]),
  };
  return {
    ...stageAttack(calm, powers, random.pick(SHAPES), attack),
    changes: chooseChanges(random, cast, height),
    delayMs: { min: 1, max: random.pick([2, 10, 40, 150]) },
    extensions: random.chance(0.15),
  };
}
