import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { PROTOCOLS, play, scenariosOf } from "../src/index.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("lockstep");

const lockstep = PROTOCOLS.get("lockstep");
const scenarios = scenariosOf(lockstep);
const ROUND_MS = 400;

/** The outcome, and what correct nodes broadcast. */
async function record(staging, printed) {
  const sent = [];
  const watcher = { sent: (packet) => packet.to === packet.from && sent.push(packet) };
  const outcome = await play(lockstep, () => ({ ...staging, watcher }), 1, printed);
  const voters = (type, round) =>
    sent
      .filter(
        ({ message: { vote } }) => vote?.subject.type === type && vote.subject.round === round,
      )
      .map(({ from }) => from)
      .sort();
  const commitsOf = (node) =>
    sent
      .filter(({ from }) => from === node)
      .filter(({ message }) => message.candidate?.certificate?.subject.type === "stage-2")
      .map(({ sentAtMs }) => sentAtMs);
  const proposers = outcome.outputs.get(1).map(({ payload }) => Number(payload.split(".")[0]));
  return { ...outcome, voters, commitsOf, proposers };
}

test("with no faults, each round of 4Δ commits its leader's block at 3Δ", async () => {
  const { commitsOf, proposers } = await record({ conditions: CALM });
  expect(commitsOf(2)).toEqual([300, 700, 1100, 1500, 1900]);
  expect(proposers).toEqual([0, 1, 2, 3, 0]);
});

test("a hidden commit splits the heights by one, for one round", async () => {
  const { commitsOf } = await record(scenarios.get("split-heights").stage());
  expect([1, 2, 3].map((node) => commitsOf(node)[0])).toEqual([800, 800, 400]);
});

test("one node's blocks can starve, and the honest share then meets its bound exactly", async () => {
  const { proposers } = await record(scenarios.get("starved-leader").stage());
  expect(proposers).not.toContain(1);
  const honest = proposers.filter((node) => node !== 0).length;
  expect(honest / proposers.length).toBeCloseTo((1 - 2 / 4) / (1 - 1 / 4));
});

test.for(Object.keys(lockstep.lies))("Theorem 6.5 holds against %s", async (lie) => {
  const faulty = { 0: lie, 3: lie };
  const { proposers } = await record({
    conditions: { ...CALM, validators: 7, faulty, heights: 35 },
  });
  const honest = proposers.filter((node) => !(node in faulty)).length;
  expect(honest / proposers.length).toBeGreaterThanOrEqual(3 / 5);
});

test("Theorem 6.2: two correct leaders in a row commit a block that is new, and correct", async () => {
  let pairs = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const proposedAtMs = new Map();
    const watcher = {
      sent({ message: { proposal }, sentAtMs }) {
        if (proposal && !proposal.certificate) proposedAtMs.set(proposal.payload, sentAtMs);
      },
    };
    const stage = (random) => ({ ...scenarios.get("random").stage(random), watcher });
    const { conditions, outputs, endedAtMs } = await play(lockstep, stage, seed);
    const { stableAtMs, validators, faulty } = conditions;
    const isCorrect = (node) => !(node % validators in faulty);
    const times = [...outputs.values()][0]
      .filter(({ payload }) => isCorrect(Number(payload.split(".")[0])))
      .map(({ payload }) => proposedAtMs.get(payload));
    const first = Math.ceil((stableAtMs + 100) / ROUND_MS);
    for (let round = first; (round + 3) * ROUND_MS <= endedAtMs; round++) {
      if (!isCorrect(round) || !isCorrect(round + 1)) continue;
      pairs++;
      const isOfPair = (atMs) => atMs === round * ROUND_MS || atMs === (round + 1) * ROUND_MS;
      expect(times.some(isOfPair), `seed ${seed}, round ${round}`).toBe(true);
    }
  }
  expect(pairs).toBeGreaterThan(60);
});

/** Round 1's leader has not heard of the certificate that nodes 2 and 3 are locked on. */
function withUninformedLeader() {
  const staging = scenarios.get("no-lock").stage();
  const route = (packet) =>
    packet.to === 1 && packet.from !== 0 && packet.sentAtMs < 400 ? 500 : staging.route(packet);
  return { ...staging, conditions: { ...staging.conditions, stableAtMs: 800 }, route };
}

test("locked nodes refuse a new block, which those with no lock vote for", async () => {
  const locked = await record(withUninformedLeader());
  expect([locked.voters("stage-2", 0), locked.voters("stage-1", 1)]).toEqual([[2, 3], [1]]);
  expect(locked.breach).toBeUndefined();
  const { voters } = await record(scenarios.get("no-lock").stage(), "no-lock");
  expect(voters("stage-2", 0)).toEqual([2, 3]);
  expect(voters("stage-2", 1)).toEqual([1, 2, 3]);
});

test("a second stage alone defeats the attack on one stage", async () => {
  expect((await record(scenarios.get("one-stage").stage(), "no-lock")).breach).toBeUndefined();
});

test.for(["one-stage", "no-lock"])(
  "%s is live while n − q are silent, and no more",
  async (rule) => {
    const breachWith = async (faulty) =>
      (await record({ conditions: { ...CALM, faulty } }, rule)).breach?.property;
    expect(await breachWith({ 3: "silence" })).toBeUndefined();
    expect(await breachWith({ 2: "silence", 3: "silence" })).toBe("progress");
  },
);

test("one stage forks within a round when 2q − n = ⌊n/3⌋ are faulty", async () => {
  const { breach } = await record(scenarios.get("a-third-faulty").stage(), "one-stage");
  expect(breach).toMatchObject({ property: "agreement", atMs: 100 });
});

test("footnote 17: voting for one's own block despite an older certificate is safe and live", async () => {
  const [plain, variant] = [undefined, "own-block"].map((rule) => record(withOwnBlock(), rule));
  expect((await plain).voters("stage-1", 1)).toEqual([1]);
  expect((await variant).voters("stage-1", 1)).toEqual([0, 1, 2, 3]);
  for (let seed = 1; seed <= 100; seed++) {
    const { breach } = await play(lockstep, scenarios.get("random").stage, seed, "own-block");
    expect(breach, `seed ${seed}`).toBeUndefined();
  }
});

/** Node 1 alone misses round 0's votes, and so proposes the same block with no certificate. */
function withOwnBlock() {
  const route = ({ to, message, sentAtMs }) => {
    const isSlow =
      (to === 1 && message.kind !== "propose") || message.vote?.subject.type === "stage-2";
    return isSlow && sentAtMs < 400 ? 500 : 100;
  };
  return { conditions: { ...CALM, stableAtMs: 800 }, route };
}
