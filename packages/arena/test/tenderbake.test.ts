import { describe, expect, test } from "vitest";
import { Timing } from "../src/entrants/tenderbake/timing.ts";
import { PROTOCOLS, play, scenariosOf } from "../src/index.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("tenderbake");

const entrant = PROTOCOLS.get("tenderbake");

/** Plays a scenario, and keeps what the correct nodes signed, said and came to. */
async function watch(name, { printed, seed = 1, baking } = {}) {
  const seen = { packets: [], statuses: new Map(), timing: undefined };
  function stage(random) {
    const staging = scenariosOf(entrant).get(name).stage(random);
    const conditions = {
      ...staging.conditions,
      baking: { ...staging.conditions.baking, ...baking },
    };
    seen.timing = new Timing(conditions, () => {});
    const watcher = {
      sent: (packet) => seen.packets.push(packet),
      handled(node, machine, ...rest) {
        seen.statuses.set(node, machine.status);
        seen.timing.handled(node, machine, ...rest);
      },
    };
    return { ...staging, conditions, watcher };
  }
  const outcome = await play(entrant, stage, seed, printed);
  const broadcasts = seen.packets.filter(({ from, to }) => from === to);
  const signed = (type) =>
    broadcasts.flatMap(({ from, message }) =>
      message.subject?.type === type ? { from, ...message, ...message.subject } : [],
    );
  return { ...outcome, ...seen, broadcasts, signed };
}

const turns = (messages) => messages.map(({ from, round }) => `${from} in ${round}`);
const payloadsOf = ({ outputs }, node) => outputs.get(node).map(({ payload }) => payload);

describe("rounds and locks", () => {
  test("with one baker silent, all decide at 3 s and no earlier", async () => {
    expect((await watch("silent-baker")).finalityMs).toEqual([3000, 3000, 3000]);
  });

  test("a baker gives up its lock for later preendorsements", async () => {
    const run = await watch("relock");
    const [a, b, again] = run.signed("propose");
    expect(turns(run.signed("endorse")).slice(0, 2)).toEqual(["0 in 1", "3 in 2"]);
    expect(b.payload).not.toBe(a.payload);
    expect(again).toMatchObject({ from: 3, round: 4, payload: b.payload });
    expect(again.preendorsements.subject.round).toBe(2);
    expect(turns(run.signed("preendorse"))).toContain("0 in 4");
    expect(payloadsOf(run, 0)).toEqual([b.payload]);
  });

  test("a baker that refuses a fresh value shows its own, which is decided in round f + 2", async () => {
    const run = await watch("hidden-lock");
    expect(turns(run.signed("preendorse"))).not.toContain("0 in 2");
    const shown = run.broadcasts.find(({ message }) => message.kind === "preendorsements");
    expect(shown).toMatchObject({ from: 0, sentAtMs: 5000 });
    expect(payloadsOf(run, 3)).toEqual([run.signed("propose")[0].payload]);
    expect(run.timing.roundsTaken).toEqual([{ rounds: 3, bound: 3 }]);
  });

  test("clocks that move back make nobody sign twice", async () => {
    const run = await watch("clock-moves-back");
    for (const type of ["propose", "preendorse", "endorse"]) {
      const first = run.signed(type).filter(({ level, from }) => level === 1 && from === 0);
      expect(turns(first)).toEqual(["0 in 1"]);
    }
  });

  test("restarted bakers propose their locked value again", async () => {
    const run = await watch("restart-with-locks");
    const [first, second] = run.signed("propose").filter(({ level }) => level === 1);
    expect(second).toMatchObject({ round: 2, payload: first.payload });
  });
});

describe("heads and committees", () => {
  test("as printed, a pull takes two locks away; as repaired, the locked value is decided", async () => {
    const printed = await watch("head-swap", {
      printed: "swap-resets-level",
      baking: { checksInvariants: true },
    });
    expect(printed.breach).toMatchObject({ property: "lock-kept", atMs: 11_600 });
    const run = await watch("head-swap", { baking: { checksInvariants: true } });
    expect(run.breach).toBeUndefined();
    const locked = run.signed("propose").find(({ from, level }) => from === 1 && level === 2);
    expect(payloadsOf(run, 3)[1]).toBe(locked.payload);
  });

  test("storms break nothing, though as printed they cost a baker its lock", async () => {
    const { stage } = scenariosOf(entrant).get("storm");
    for (let seed = 1; seed <= 50; seed++) {
      expect((await play(entrant, stage, seed)).breach, `seed ${seed}`).toBeUndefined();
    }
    expect((await play(entrant, stage, 14, "swap-resets-level")).breach?.property).toBe(
      "lock-kept",
    );
  });

  test("as printed, header twins leave two heads between which no pull can choose", async () => {
    const run = await watch("header-twins", { printed: "whole-header-hashed" });
    const statuses = [...run.statuses.values()];
    expect(statuses.map(({ level, headRound }) => [level, headRound])).toEqual(
      Array(3).fill([3, 1]),
    );
    expect(new Set(statuses.map(({ parent }) => parent)).size).toBe(2);
  });

  test("when one baker decides alone and leaves, the rest wait for their pull, past f + 2 rounds", async () => {
    const { finalityMs, statuses } = await watch("decider-leaves");
    expect(finalityMs[0]).toBeLessThanOrEqual(3000);
    expect(Math.min(...finalityMs.slice(1))).toBeGreaterThan(39_000);
    expect(statuses.get(0).bakers).not.toContain(0);
  });

  test("committees change, and observers keep up without a block being pulled", async () => {
    const run = await watch("changing-committees");
    const endorsers = run.signed("endorse");
    expect(endorsers).toHaveLength(4 * 20);
    expect(new Set(endorsers.map(({ from }) => from)).size).toBe(10);
    expect(run.packets.filter(({ message }) => message.blocks?.length > 0)).toEqual([]);
  });

  test("a node far behind is sent the chain in batches", async () => {
    const { packets } = await watch("long-absence");
    const batches = packets.filter(({ to, message }) => to === 4 && message.hasMore);
    expect(new Set(batches.map(({ message }) => message.blocks.length))).toEqual(new Set([64]));
  });
});

describe("the bounds, measured", () => {
  test("recovery takes 5 s where theorem 3 allows 16", async () => {
    const { timing } = await watch("recovery");
    expect(timing.recovery).toEqual({ tookMs: 5000, printedMs: 16_000, repairedMs: 16_000 });
  });

  test("theorem 3 leaves out the round that a clock far ahead has already begun", async () => {
    const { timing } = await watch("clock-far-ahead");
    expect(timing.recovery).toEqual({ tookMs: 44_500, printedMs: 30_000, repairedMs: 45_000 });
  });

  test("random runs put both bounds to the test, with every kind of trouble", async () => {
    const runs = [];
    for (let seed = 1; seed <= 40; seed++) runs.push(await watch("random", { seed }));
    const levels = runs.flatMap(({ timing }) => timing.roundsTaken);
    expect(levels.length).toBeGreaterThan(100);
    expect(levels.some(({ rounds }) => rounds > 1)).toBe(true);
    expect(levels.filter(({ rounds, bound }) => rounds > bound)).toEqual([]);
    const recoveries = runs.flatMap(({ timing }) => timing.recovery ?? []);
    expect(recoveries.length).toBeGreaterThan(5);
    expect(recoveries.filter(({ tookMs, repairedMs }) => tookMs > repairedMs)).toEqual([]);
    const unstable = runs.map((run) => run.conditions).filter((it) => it.stableAtMs > 0);
    for (const isPresent of [
      (it) => it.loss > 0,
      (it) => it.clockErrorMs > 0,
      (it) => it.crashes.length > 0,
      (it) => it.baking.clocks.length > 0,
      (it) => it.baking.committeeSize < it.validators,
    ]) {
      expect(unstable.some(isPresent), String(isPresent)).toBe(true);
    }
  });
});
