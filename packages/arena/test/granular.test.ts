import { rankOf } from "@quorate/protocols/granular";
import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { settingsOf } from "../src/entrants/granular/entrant.ts";
import { cliqueOf, FIRST, LAST, RELAYS } from "../src/entrants/granular/networks.ts";
import { PROTOCOLS, play, scenariosOf } from "../src/index.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("granular");

const granular = PROTOCOLS.get("granular");
const scenarios = scenariosOf(granular);
const broken = (conditions) => granular.assumptions.flatMap((each) => each(conditions) || []);

/** The outcome, and what correct nodes broadcast or sent to themselves at height 1. */
async function record(name, { printed, seed = 1 } = {}) {
  const sent = [];
  const watcher = { sent: (packet) => packet.to === packet.from && sent.push(packet) };
  const stage = (random) => ({ ...scenarios.get(name).stage(random), watcher });
  const outcome = await play(granular, stage, seed, printed);
  const votes = sent.flatMap(({ from, message }) =>
    message.kind === "vote" ? { from, ...message.vote.subject } : [],
  );
  const voters = (view) =>
    votes
      .filter((vote) => vote.type === "vote-1" && vote.height === 1 && vote.view === view)
      .map(({ from }) => from);
  return { ...outcome, sent, votes, voters };
}

test("every flaw is shown within the assumptions", () => {
  const flawed = [...scenarios.values()].filter(({ flaw }) => flaw);
  expect(flawed.map(({ stage }) => broken(stage().conditions))).toEqual(Array(6).fill([]));
});

test("links that are not sufficient are refused, with the faulty nodes and those cut off", () => {
  expect(broken(scenarios.get("slow-link").stage().conditions)).toEqual([
    expect.stringContaining("with node 0 faulty, no synchronous path joins node 1 to"),
  ]);
  const half = { ...CALM, faulty: { 0: "silence", 1: "silence" } };
  expect(broken({ ...half, synchronousLinks: cliqueOf([0, 1, 2, 3]) })).toEqual([
    expect.stringContaining("that takes 5 validators or more"),
  ]);
});

test("Lemma 1: a view never has two values that faulty votes could certify", async () => {
  const tight = new Set();
  for (let seed = 1; seed <= 60; seed++) {
    const { conditions, votes } = await record("random", { seed });
    const { validators, faulty } = conditions;
    const { faults, hops } = settingsOf(conditions);
    if (validators === 2 * faults + 1) tight.add(`${validators} nodes, d = ${hops}`);
    const counts = new Map();
    const certifiable = [];
    for (const { height, view, value } of votes.filter(({ type }) => type === "vote-1")) {
      const key = `${height} ${view} ${value}`;
      counts.set(key, (counts.get(key) ?? Object.keys(faulty).length) + 1);
      if (counts.get(key) === validators - faults) certifiable.push(`${height} ${view}`);
    }
    expect(certifiable.length).toBeGreaterThan(0);
    expect(certifiable, `seed ${seed}`).toEqual([...new Set(certifiable)]);
  }
  expect([...tight]).toEqual(
    expect.arrayContaining(["3 nodes, d = 1", "5 nodes, d = 2", "7 nodes, d = 3"]),
  );
});

test("on the triangle, neither node votes for an equivocating leader's value", async () => {
  const { voters } = await record("triangle");
  expect([voters(1), voters(2).sort()]).toEqual([[], [1, 2]]);
});

test("with every delay at Δ, a correct leader's view takes (5 + d)Δ", async () => {
  const conditions = { ...CALM, delayMs: [100, 100], heights: 10 };
  expect((await play(granular, () => ({ conditions }), 1)).endedAtMs).toBe(10 * 600);
});

test("as printed, the hidden lock starves every view while the locks keep rising", async () => {
  const { voters, sent } = await record("hidden-lock", { printed: "rank-check" });
  const views = Array.from({ length: 12 }, (_, at) => at + 1);
  // Node 3 leads every fourth view, and is silent in it.
  expect(views.map((view) => voters(view).length)).toEqual(views.map((view) => (view % 4 ? 2 : 0)));
  const locked = sent.filter(({ message }) => message.kind === "locked");
  expect(rankOf(locked.at(-1).message.lock)).toBeGreaterThan(10);
});

test("as printed, relays with a higher lock pass neither proposal on", async () => {
  const relayed = ({ sent }) =>
    sent.filter(
      ({ from, message }) =>
        RELAYS.includes(from) &&
        message.proposal?.subject.height === 1 &&
        message.proposal.subject.view === 2,
    ).length;
  const printed = await record("locked-relays", { printed: "echo" });
  const repaired = await record("locked-relays");
  expect([relayed(printed), printed.voters(2)]).toEqual([0, [FIRST, LAST]]);
  expect([relayed(repaired), repaired.voters(2)]).toEqual([4, []]);
});

test.for([
  ["different-locks", 2, LAST],
  ["stale-lock", 3, FIRST],
  ["distant-lock", 3, LAST],
])(
  "%s: the vote in view %i by node %i is what the repair withholds",
  async ([name, view, node]) => {
    const printed = await record(name, { printed: scenarios.get(name).flaw.rule });
    expect(printed.voters(view)).toContain(node);
    expect((await record(name)).voters(view)).toEqual([]);
  },
);

test("a wait of 2dΔ has nothing to spare: with Δ taken 1 ms too short, the row forks", async () => {
  const hasty = {
    ...granular,
    create: (seat, conditions) => granular.create(seat, { ...conditions, delayMs: [0, 99] }),
  };
  const { breach } = await play(hasty, scenarios.get("distant-lock").stage, 1);
  expect(breach?.property).toBe("agreement");
});

test("a node that is heights behind catches up from messages in any order", async () => {
  const conditions = { ...CALM, stableAtMs: 8000, unstableDelayMs: 8000, heights: 1 };
  // What is sent to node 3 before stability arrives in reverse.
  const route = ({ to, sentAtMs }) =>
    to === 3 && sentAtMs < 8000 ? 8100 - sentAtMs / 100 - sentAtMs : 50;
  const { breach, outputs } = await play(granular, () => ({ conditions, route }), 1);
  expect(breach).toBeUndefined();
  expect(outputs.get(3).length).toBeGreaterThan(8);
});
