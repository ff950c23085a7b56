import { childOf, LowestId, ROOT } from "@quorate/protocols/lowest-id";
import { expect, test } from "vitest";
import { PROTOCOLS, play } from "../src/index.ts";
import { Seats } from "../src/seats.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("lowest-id");

const lowestId = PROTOCOLS.get("lowest-id");
const run = (scenario, printed, changes = {}) =>
  play(lowestId, () => ({ ...lowestId.scenarios[scenario].stage(), ...changes }), 1, printed);

test("node 0's return revokes all 75 blocks of the others, and revocations end within 3Δ", async () => {
  const { deepestRevocation, lastRevocationAtMs, recoveredAtMs } = await run("lowest-cut-off");
  expect(deepestRevocation).toBe(75);
  expect(lastRevocationAtMs).toBeGreaterThan(10_000);
  expect(lastRevocationAtMs).toBeLessThanOrEqual(10_300);
  expect(recoveredAtMs).toBeDefined();
});

test("in a race the tip is revoked to the end, but the common prefix grows", async () => {
  const { heights, lastRevocationAtMs, endedAtMs } = await run("race");
  expect(heights).toBe(20);
  expect(lastRevocationAtMs).toBeGreaterThan(endedAtMs - 400);
});

test("in the same race, the longest chain never settles even its first block", async () => {
  for (const deadlineMs of [10_000, 40_000]) {
    const outcome = await run("race", "longest-chain", { deadlineMs });
    expect(outcome.heights).toBe(0);
    expect(outcome.deepestRevocation).toBeGreaterThanOrEqual(deadlineMs / 400 - 1);
  }
});

test("after a late rewrite, the chain grows again", async () => {
  const outcome = await run("late-rewrite", undefined, { neverSettles: true, deadlineMs: 10_000 });
  expect(outcome).toMatchObject({ breach: undefined, deepestRevocation: 15 });
});

function bench() {
  const seats = new Seats(4, () => 0).all;
  const process = new LowestId(seats[3], 100);
  const tell = (block) =>
    process.handle({ kind: "message", from: 0, message: { kind: "block", block } }, 0);
  return { seats, tell, read: (block) => tell(block).find(({ kind }) => kind === "output") };
}

test("the lowest creator wins a fork, until it is seen to have made two children", () => {
  const { seats, read } = bench();
  const [low, middle, high] = [0, 1, 2].map((node) => childOf(seats[node], ROOT));
  expect(read(middle)).toMatchObject({ keep: 0, entries: [middle] });
  expect(read(high)).toBeUndefined();
  expect(read(low)).toMatchObject({ keep: 0, entries: [low] });
  expect(read(childOf(seats[0], ROOT))).toMatchObject({ keep: 0, entries: [middle] });
});

test("the chain shrinks if only an equivocator's children are left", () => {
  const { seats, read } = bench();
  read(childOf(seats[0], ROOT));
  expect(read(childOf(seats[0], ROOT))).toMatchObject({ keep: 0, entries: [] });
});

test("a forged or invalid block is neither read nor relayed", () => {
  const { seats, tell } = bench();
  const forged = childOf({ ...seats[1], index: 0 }, ROOT);
  const altered = { ...childOf(seats[1], ROOT), payload: "other" };
  const refused = childOf({ ...seats[1], payload: () => "invalid" }, ROOT);
  expect([forged, altered, refused].flatMap(tell)).toEqual([]);
});
