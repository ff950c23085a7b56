import { flawInProof } from "@quorate/protocols/tenderbake-accountable";
import { describe, expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { FLAWS } from "../src/entrants/tenderbake/flaws.ts";
import { lossy } from "../src/entrants/tenderbake/script.ts";
import { costOf } from "../src/entrants/tenderbake-accountable/cost.ts";
import { staged } from "../src/entrants/tenderbake-accountable/staging.ts";
import { play } from "../src/index.ts";
import {
  accountable,
  PLOTS,
  PUBLISHED,
  signersOf,
  twoFaced,
  watched,
} from "./support/accountable.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("tenderbake-accountable");

const accusedIn = async (stage, printed?) =>
  (await play(accountable, stage, 1, printed)).blame.accused;

test.for([
  ["same-round", [2, 3], [2, 3]],
  ["flip-flop", [4, 5, 6], [4, 5, 6]],
  ["nested-justification", [4, 5, 6], [2, 4, 5, 6]],
  ["same-value-relock", [2, 3], [0, 2, 3]],
  ["equal-round-unlock", [2, 3], [0, 2, 3]],
  ["fully-byzantine", [0, 1, 2], [0, 1, 2]],
  ["entry-filled-early", [2, 3], [0, 2, 3]],
  ["stripped-justification", [4, 5, 6], [1, 2, 4, 5, 6]],
  ["decided-twice", [], [1, 2]],
])("%s accuses %j, and as published %j", async ([name, repaired, published]) => {
  const { stage } = accountable.scenarios[name];
  expect(await accusedIn(stage)).toEqual(repaired);
  expect(await accusedIn(stage, PUBLISHED)).toEqual(published);
});

test("in the paper's scenario 1, correct bakers sign both certificates", async () => {
  const { decisions } = await watched(accountable.scenarios["flip-flop"].stage);
  expect(decisions.map(({ certificate }) => signersOf(certificate).join(""))).toEqual([
    "12456",
    "12456",
  ]);
  const quorums = decisions[1].bundle.map((it) => [it.subject.round, signersOf(it).join("")]);
  expect(quorums).toEqual([
    [3, "02456"],
    [2, "03456"],
  ]);
});

test("the published scheme frames nobody on a relock, until a faulty endorser attaches it", async () => {
  const plot = PLOTS["same-value-relock"];
  const acts = plot.acts.map(({ attaches: _, ...act }) => act);
  expect(await accusedIn(() => staged({ ...plot, acts }), PUBLISHED)).toEqual([2, 3]);
});

test.for(["fork-equivocation", "fork-amnesia"])(
  "%s forks on any seed, and each of the accused has a proof",
  async (name) => {
    const clashes = new Set();
    for (let seed = 1; seed <= 60; seed++) {
      const run = await watched(accountable.scenarios[name].stage, seed);
      const { breach, blame, conditions, seat, machines, decisions } = run;
      expect({ breach, forked: blame.endsInFork }, `seed ${seed}`).toEqual({ forked: true });
      const [machine] = machines.values();
      const { accused, proofs } = machine.scheme.detect(...decisions, machine.bakersAt(1));
      expect(accused).toEqual(blame.accused);
      expect(3 * accused.length).toBeGreaterThan(conditions.validators);
      expect(accused.filter((node) => !conditions.faulty[node])).toEqual([]);
      expect(proofs.map((proof) => flawInProof(seat, proof) || proof[0].signer)).toEqual(accused);
      clashes.add(proofs[0].map(({ subject }) => subject.type).join(" "));
    }
    const crossRound = ["endorse preendorse", "preendorse preendorse"];
    expect([...clashes].sort()).toEqual(name === "fork-amnesia" ? crossRound : ["endorse endorse"]);
  },
);

test("twins that fork on a lossy network, with no script, are convicted at any level", async () => {
  const stage = (random) => {
    const baking = { growthMs: 5, pullEveryMs: 500, checksInvariants: false };
    const conditions = { ...CALM, stableAtMs: 20_000, faulty: { 1: "twins", 2: "twins" }, baking };
    const network = lossy(conditions, () => random.chance(0.85));
    return { ...network, scripts: { 1: twoFaced, 2: twoFaced }, forks: true };
  };
  const seen = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const { breach, blame, machines, outputs } = await watched(stage, seed);
    if (breach?.property === "fork") continue;
    expect({ breach, accused: blame.accused }, `seed ${seed}`).toEqual({ accused: [1, 2] });
    const level = Math.min(...[...outputs.values()].map(({ length }) => length));
    const rounds = [...machines.values()].map(
      (it) => it.decisionAt(level).certificate.subject.round,
    );
    seen.add(`${level > 1 ? "later" : "first"} level, ${new Set(rounds).size} rounds`);
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(["later level, 1 rounds", "later level, 2 rounds"]),
  );
});

test.for(Object.entries(FLAWS))("Tenderbake's repair of %s still holds", async ([, { stage }]) => {
  expect(await play(accountable, stage, 1)).toMatchObject({
    breach: undefined,
    blame: { accused: [] },
  });
});

describe("among four, an endorsement of round 1, 2, 3 and 4 has", () => {
  test.for([
    ["plain", [4, 4, 4, 4]],
    ["repaired", [4, 7, 10, 13]],
    ["published", [4, 16, 64, 256]],
  ])("%s: %j signatures", async ([scheme, counts]) => {
    const costs = await Promise.all([1, 2, 3, 4].map((rounds) => costOf(scheme, 4, rounds)));
    expect(costs.map(({ endorsement }) => endorsement.signatures)).toEqual(counts);
  });
});
