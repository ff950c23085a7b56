import type { Attack } from "./fork/attack.ts";
import { forkPlan } from "./fork/fork-plan.ts";
import { withLatecomer } from "./late-plan.ts";
import { type Latecomer, LIES, type Lie, MISHAPS, type Plan } from "./plan.ts";
import { Random } from "./random.ts";
import { randomPlan } from "./random-plan.ts";
import { layOut } from "./topology.ts";

export interface Scenario {
  readonly summary: string;
  plan(seed: number): Plan;
}

const FOUR_CORRECT: readonly (readonly Lie[])[] = [[], [], [], []];

/** Four equal validators in a mesh, on a network where nothing goes wrong. */
function calm(seed: number): Plan {
  return {
    seed,
    powers: [10n, 10n, 10n, 10n],
    changes: [],
    ...layOut(FOUR_CORRECT, "mesh"),
    mishaps: [],
    isolated: [],
    stableAtMs: 0,
    stableAtHeight: 0,
    heights: 100,
    delayMs: { min: 1, max: 20 },
    timeoutMs: { base: 300, delta: 100 },
    txEveryMs: 700,
    txBytes: 20,
    extensions: false,
    latecomer: undefined,
    pruning: false,
    expectsFork: false,
  };
}

function troubled(summary: string, changes: Partial<Plan>): Scenario {
  const unstable = { stableAtMs: 15_000, stableAtHeight: 8, heights: 4 };
  return { summary, plan: (seed) => ({ ...calm(seed), ...unstable, ...changes }) };
}

/** Two of four validators run as twins, and each side of a partition holds three of the keys. */
function fork(): Scenario {
  const { nodes, links } = layOut([[], [], ["twins"], ["twins"]], "mesh");
  const isolated = ["v0", "v2a", "v3a"].map((name) =>
    nodes.findIndex((node) => node.name === name),
  );
  const summary = "twins with half of the power, across a partition: this must fork";
  return troubled(summary, { nodes, links, isolated, expectsFork: true });
}

function forking(kind: Attack["kind"], deed: string): Scenario {
  return {
    summary: `validators with over a third ${deed}: a fork, the halt and the audit`,
    plan: (seed) => forkPlan(calm(seed), kind),
  };
}

function syncing(via: Latecomer["via"]): Scenario {
  const { summary, plan } = troubled(
    `a fifth validator joins by ${via}, and one lies to it; all prune`,
    {
      ...layOut([[], [], [], ["withhold-parts"]], "mesh"),
      mishaps: ["crashes"],
      extensions: true,
      pruning: true,
      // Pruning begins only a while after the latecomer has caught up.
      heights: 10,
    },
  );
  return { summary, plan: (seed) => withLatecomer(plan(seed), via, new Random(seed, 3)) };
}

export const SCENARIOS: ReadonlyMap<string, Scenario> = new Map([
  ["random", { summary: "1 to 10 validators, with any mix of faults", plan: randomPlan }],
  ["calm", { summary: "four correct validators, for a hundred heights", plan: calm }],
  [
    "sentries",
    troubled("four validators behind a ring of sentries, with every mishap", {
      ...layOut(FOUR_CORRECT, "sentries"),
      mishaps: MISHAPS,
    }),
  ],
  [
    "slow",
    troubled("messages take longer than the first rounds wait", {
      delayMs: { min: 250, max: 300 },
      timeoutMs: { base: 50, delta: 100 },
    }),
  ],
  ...MISHAPS.map((mishap): [string, Scenario] => [
    mishap,
    troubled("four correct validators, with this mishap", { mishaps: [mishap] }),
  ]),
  ["block-sync", syncing("blocks")],
  ["state-sync", syncing("snapshot")],
  ...LIES.filter((lie) => lie !== "false-sync").map((lie): [string, Scenario] => [
    lie,
    troubled("one of four validators does this, under aimed delays", {
      ...layOut([[], [], [], [lie]], "mesh"),
      mishaps: ["aimed-delays"],
    }),
  ]),
  ["fork", fork()],
  ["fork-equivocation", forking("equivocation", "vote twice in one round")],
  ["fork-amnesia", forking("amnesia", "forget their locks")],
]);
