import {
  AccountableForking,
  leaderOf,
  proposalOf,
  voteFor,
} from "@quorate/protocols/accountable-forking";
import { GENESIS, sign } from "@quorate/protocols/kit";
import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { PROTOCOLS, play } from "../src/index.ts";
import { Seats } from "../src/seats.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("accountable-forking");

const forking = PROTOCOLS.get("accountable-forking");

async function run(scenario, changes = {}, printed = undefined) {
  const machines = new Set();
  const watcher = { handled: (_, machine) => machines.add(machine) };
  const stage = () => ({ ...forking.scenarios[scenario].stage(), watcher, ...changes });
  const outcome = await play(forking, stage, 1, printed);
  return { ...outcome, exposed: [...machines].map(({ exposed }) => [...exposed].sort()) };
}

test.for([
  ["split-brain", [0]],
  ["three-of-seven", [0, 1, 2]],
])("in %s, a deep fork exposes the liars to everyone, and ends", async ([scenario, liars]) => {
  const { breach, deepestRevocation, lastRevocationAtMs, exposed } = await run(scenario);
  expect(breach).toBeUndefined();
  expect(deepestRevocation).toBeGreaterThan(20);
  expect(lastRevocationAtMs).toBeGreaterThan(10_000);
  expect(exposed).toEqual(Array(liars.length + 1).fill(liars));
});

test("a late fork exposes its maker too, and ends", async () => {
  const outcome = await run("late-fork", { neverSettles: true });
  expect(outcome).toMatchObject({ breach: undefined, deepestRevocation: 1, exposed: [[0], [0]] });
  expect(outcome.lastRevocationAtMs).toBeLessThan(outcome.endedAtMs - 5000);
});

test("ignoring the exposed is a stall, not a delay", async () => {
  const outcome = await run("split-brain", { deadlineMs: 300_000 }, "ignore-exposed");
  expect(outcome).toMatchObject({ heights: 0, exposed: [[0], [0]] });
});

function bench() {
  const seats = new Seats(3, () => 0).all;
  const process = new AccountableForking(seats[2], 100);
  const tell = (message) => process.handle({ kind: "message", from: 0, message }, 1000);
  const vote = (node, block, height) =>
    tell({ kind: "vote", vote: sign(seats[node], voteFor(block, height)) });
  return { seats, process, tell, vote };
}

test.for([
  [
    "two blocks of one epoch",
    [
      [2, 1],
      [2, 1],
    ],
    true,
  ],
  [
    "a lower height in a later epoch",
    [
      [2, 2],
      [3, 1],
    ],
    true,
  ],
  [
    "the same, heard out of order",
    [
      [5, 3],
      [1, 1],
      [3, 4],
    ],
    true,
  ],
  [
    "the same, around a height that is no number",
    [
      [1, 2],
      [2, Number.NaN],
      [3, 1],
    ],
    true,
  ],
  [
    "the same height in a later epoch",
    [
      [2, 1],
      [3, 1],
    ],
    false,
  ],
  [
    "rising heights, heard out of order",
    [
      [5, 3],
      [1, 1],
      [3, 2],
    ],
    false,
  ],
])("votes for %s", ([, votes, isExposed]) => {
  const { process, vote } = bench();
  for (const [at, [slot, height]] of votes.entries()) vote(0, { id: `${at}`, slot }, height);
  expect(process.exposed.has(0)).toBe(isExposed);
});

test("a repeated or forged vote exposes nobody", () => {
  const { seats, process, tell, vote } = bench();
  for (const _ of [1, 2]) vote(0, { id: "a", slot: 1 }, 1);
  const forged = { ...sign(seats[1], voteFor({ id: "b", slot: 1 }, 1)), signer: 0 };
  expect(tell({ kind: "vote", vote: forged })).toEqual([]);
  expect(process.exposed.size).toBe(0);
});

test("a block that is notarized before it arrives still gets a vote", () => {
  const { seats, tell, vote } = bench();
  const proposal = proposalOf(seats[leaderOf(6, 3)], GENESIS.id, 6);
  for (const node of [0, 1]) vote(node, proposal.block, 1);
  expect(tell(proposal).map(({ message }) => message.kind)).toEqual(["proposal", "vote"]);
});

test("a proposal that is not the leader's, or is invalid, is dropped", () => {
  const { seats, tell } = bench();
  const leader = seats[leaderOf(6, 3)];
  const makers = [seats[(leader.index + 1) % 3], { ...leader, payload: () => "invalid" }];
  expect(makers.flatMap((seat) => tell(proposalOf(seat, GENESIS.id, 6)))).toEqual([]);
});

test("accusing a correct node is a breach", () => {
  const { process, vote } = bench();
  for (const id of ["a", "b"]) vote(0, { id, slot: 1 }, 1);
  const broken = [];
  forking.watch(CALM, ({ property }) => broken.push(property)).handled(2, process);
  expect(broken).toEqual(["accountability"]);
});
