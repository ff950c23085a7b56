import { polc } from "@quorate/protocols/polc";
import { idOf, proposalOf, voteOf } from "@quorate/protocols/rounds";
import { describe, expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { PROTOCOLS, play } from "../src/index.ts";
import { Seats } from "../src/seats.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("polc");

const POLC = PROTOCOLS.get("polc");

/** Plays a scenario. `states` has each correct node's last state at the first height. */
async function watch(name, printed, deadlineMs) {
  const states = new Map();
  const handled = (node, { state }) => state.height === 1 && states.set(node, state);
  const stage = (random) => ({
    ...POLC.scenarios[name].stage(random),
    watcher: { handled },
    deadlineMs,
  });
  return { ...(await play(POLC, stage, 1, printed)), states };
}

test("the next height starts Δ after a commit", async () => {
  const conditions = { ...CALM, delayMs: [100, 100] };
  const { endedAtMs, finalityMs } = await play(POLC, () => ({ conditions }), 1);
  expect(new Set(finalityMs)).toEqual(new Set([300]));
  expect(endedAtMs).toBe(5 * 300 + 4 * 100);
});

test.for(["hidden-polkas", "early-prevotes", "split-locks"])(
  "as printed, longer timeouts do not end the stall of %s",
  { timeout: 120_000 },
  async (name) => {
    const { heights, states } = await watch(name, POLC.scenarios[name].flaw.rule, 600_000);
    expect(heights).toBe(0);
    for (const { round } of states.values()) expect(round).toBeGreaterThan(100);
  },
);

test("without proofs two locks stay apart, and with them the later one is committed", async () => {
  const { states } = await watch("split-locks", "no-proof");
  const [earlier, later] = [states.get(0).locked, states.get(1).locked];
  expect([earlier.round, later.round]).toEqual([0, 1]);
  expect(earlier.value).not.toBe(later.value);
  const { outputs } = await watch("split-locks");
  expect(outputs.get(0)[0].id).toBe(later.value);
});

test("the false claim of section IV (b) stalls nothing, even when it is believed", async () => {
  const { breach, heights } = await watch("split-locks", "unverified-proof");
  expect(breach).toBeUndefined();
  expect(heights).toBeGreaterThan(0);
});

test("locks split, but never into the paper's two camps of over a third each", {
  timeout: 120_000,
}, async () => {
  let splits = 0;
  async function check(staging, seed) {
    const locks = new Map();
    function handled(node, { state: { height, locked } }) {
      locks.set(node, { height, value: locked?.value });
      const held = [...locks.values()].filter((lock) => lock.height === height && lock.value);
      const values = [...new Set(held.map(({ value }) => value))];
      if (values.length < 2) return;
      splits++;
      const camps = values.map((value) => held.filter((lock) => lock.value === value).length);
      expect(camps.filter((size) => 3 * size > staging.conditions.validators).length).toBeLessThan(
        2,
      );
    }
    await play(POLC, () => ({ ...staging, watcher: { handled } }), seed, "no-proof");
  }
  // Four correct nodes, as two camps need, and delays as long as the timeouts.
  const conditions = { ...CALM, stableAtMs: 20_000, unstableDelayMs: 3000, heights: 1 };
  for (let seed = 1; seed <= 50; seed++) await check({ conditions }, seed);
  expect(splits).toBeGreaterThan(0);
});

describe("a node that locked X in round 1", () => {
  const seats = new Seats(4, () => 0).all;
  const [X, Y] = [idOf(1, "X"), idOf(1, "Y")];

  function lockedNode() {
    const node = polc(seats[3], 100);
    const tell = (message) => node.handle({ kind: "message", from: 0, message }, 0);
    const quorum = (type, round, block) =>
      [0, 1, 2].flatMap((signer) => tell(voteOf(seats[signer], { type, height: 1, round, block })));
    const propose = (round, ...rest) =>
      tell(proposalOf(seats[round % 4], { height: 1, round }, ...rest));
    node.handle({ kind: "start" }, 0);
    quorum("precommit", 0, null);
    propose(1, "X");
    quorum("prevote", 1, X);
    return { node, quorum, propose };
  }

  test.for([
    ["X against a fresh block", -1, undefined, X],
    ["X against an earlier polka", 0, Y, X],
    ["X against a polka that is only claimed", 2, undefined, X],
    ["X against a polka for a third block", 2, idOf(1, "W"), X],
    ["Y once it has a later polka", 2, Y, Y],
  ])("prevotes %s", ([, proofRound, polka, prevoted]) => {
    const { quorum, propose } = lockedNode();
    quorum("precommit", 3, null);
    if (polka) quorum("prevote", proofRound, polka);
    const [{ message }] = propose(4, "Y", proofRound);
    expect(message.vote.subject).toEqual({ type: "prevote", height: 1, round: 4, block: prevoted });
  });

  test("unlocks on a polka for nil", () => {
    const { node, quorum, propose } = lockedNode();
    quorum("precommit", 1, null);
    propose(2, "Y");
    expect(node.state.locked).toEqual({ value: X, round: 1 });
    quorum("prevote", 2, null);
    expect(node.state).toMatchObject({ round: 2, step: "precommit", locked: undefined });
  });
});

test("an unknown printed rule is refused, with the known ones", () => {
  expect(() => polc(new Seats(4, () => 0).all[0], 100, "other")).toThrow(/other, only .*no-proof/);
});
