import { expect, test } from "vitest";
import { stageAttack } from "../src/fork/fork-plan.ts";
import { commit, lock } from "../src/fork/script.ts";
import { pageOf, SCENARIOS, simulate, summaryAsJson, Tally } from "../src/index.ts";
import { validatorKey } from "../src/keys.ts";
import { layOut } from "../src/topology.ts";

const planOf = (name, seed) => SCENARIOS.get(name).plan(seed);
const TEN_EQUAL = Array(10).fill(10n);
const [LEFT, RIGHT, FOUR] = [
  [0, 1, 2],
  [3, 4, 5],
  [6, 7, 8, 9],
];

function tenValidators(kind, acts, { shape = "ring", ...changes } = {}) {
  const branches = [LEFT, RIGHT].map((validators) => ({ validators, heights: 0 }));
  const usual = { height: 1, crashes: 0, breaksLinks: true, answers: "silence", cutOff: [] };
  const attack = { kind, coalition: FOUR, acts, branches, ...usual, ...changes };
  return stageAttack(planOf("calm", 1), TEN_EQUAL, shape, attack);
}

async function cleanRun(plan) {
  const run = await simulate(plan);
  expect(run.breach).toBeUndefined();
  return run;
}

test.each(["fork-equivocation", "fork-amnesia"])("%s forks, halts and is audited", async (name) => {
  for (let seed = 1; seed <= 15; seed++) {
    const { breach, findings, plan } = await simulate(planOf(name, seed));
    expect({ seed, breach }).toEqual({ seed, breach: undefined });
    expect([...findings.proven, ...findings.unjustified]).toEqual(plan.attack.coalition);
  }
});

test("of ten, four vote twice: all halt, and the four are proven", async () => {
  const acts = [commit(0, LEFT), { ...commit(1, RIGHT), sameRound: true }];
  const { findings } = await cleanRun(tenValidators("equivocation", acts));
  expect(findings).toEqual({ proven: FOUR, unjustified: [], cleared: [] });
});

test("of ten, four forget their locks: all halt, and only the four are unjustified", async () => {
  const { findings } = await cleanRun(
    tenValidators("amnesia", [commit(0, LEFT), commit(1, RIGHT)]),
  );
  expect(findings).toEqual({ proven: [], unjustified: FOUR, cleared: [] });
});

test("validators that signed both commits are unjustified behind their sentries, until they answer", async () => {
  const acts = [commit(0, LEFT), lock(1, RIGHT, []), { ...commit(1, LEFT), cites: true }];
  const changes = { shape: "sentries", cutOff: LEFT, answers: "misleading" };
  const { findings } = await cleanRun(tenValidators("amnesia", acts, changes));
  expect(findings).toEqual({ proven: [], unjustified: FOUR, cleared: LEFT });
});

test("of ten, three vote twice across a partition: no fork, no halt, and evidence on the chain", async () => {
  const lies = TEN_EQUAL.map((_, validator) =>
    validator >= 7 ? ["twins", "equivocate-votes"] : [],
  );
  const { nodes, links } = layOut(lies, "ring");
  const side = ["v0", "v2", "v4", "v6", "v7a", "v8a", "v9a"];
  const isolated = side.map((name) => nodes.findIndex((node) => node.name === name));
  const short = { mishaps: [], stableAtMs: 2000, stableAtHeight: 1, heights: 2 };
  const plan = { ...planOf("twins", 1), powers: TEN_EQUAL, nodes, links, isolated, ...short };
  const { evidence, findings } = await cleanRun(plan);
  expect(findings).toBeUndefined();
  expect(evidence).toBeGreaterThan(0);
});

test("a planned fork that does not happen is a violation", async () => {
  const plan = tenValidators("amnesia", [commit(0, LEFT), commit(1, LEFT)]);
  expect((await simulate(plan)).breach).toMatchObject({ property: "fork" });
});

test("the reports name the faulty and the accused of the last run", async () => {
  const tally = new Tally(String);
  const fork = await simulate(planOf("fork-amnesia", 1));
  const addresses = fork.plan.attack.coalition.map((validator) => validatorKey(validator).hex);
  tally.add(fork);
  const json = () => JSON.parse(summaryAsJson(tally));
  expect(json()).toMatchObject({ violations: [], byzantine: addresses, accused: addresses });
  const page = pageOf(fork, { scenario: "fork-amnesia", replay: "" });
  expect(page).toContain("Forked as planned");
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
  tally.add(await simulate(planOf("false-fork", 1)));
  expect(json()).toMatchObject({
    byzantine: [validatorKey(3).hex],
    accused: [],
    audits: { runs: 1 },
  });
});

test("one seed gives one fork", async () => {
  const [first, again] = [
    await simulate(planOf("fork-amnesia", 2)),
    await simulate(planOf("fork-amnesia", 2)),
  ];
  expect(again.traceHash).toBe(first.traceHash);
});
