import fc from "fast-check";
import { expect, test } from "vitest";
import { VoteCounter } from "../src/vote-counter.ts";

const RUNS = { seed: 1, numRuns: 100 };
const TYPES = ["prevote", "precommit"];
const ROUNDS = [0, 1, 2];
const VALUES = ["A", "B", null];

// Small powers often meet a threshold exactly. Scaled, they miss it by less than a double can tell.
const powers = fc
  .tuple(
    fc.array(fc.bigInt(1n, 3n), { minLength: 1, maxLength: 6 }),
    fc.constantFrom(1n, 2n ** 55n),
    fc.bigInt(0n, 1n),
  )
  .map(([list, scale, extra]) => list.map((power, i) => power * scale + (i === 0 ? extra : 0n)));

const elections = powers.chain((list) => {
  const vote = fc.record({
    type: fc.constantFrom(...TYPES),
    round: fc.constantFrom(...ROUNDS),
    validator: fc.nat(list.length - 1),
    value: fc.constantFrom(...VALUES),
  });
  return fc.tuple(fc.constant(list), fc.array(vote, { maxLength: 80, size: "max" }));
});

const matches = (vote, pattern) => Object.keys(pattern).every((key) => vote[key] === pattern[key]);

/** Answers every question by going through all the votes again. */
function naiveCounter(powers, votes) {
  const sum = (list) => list.reduce((a, b) => a + b, 0n);
  const exceeds = (thirds, pattern) => {
    const voted = (_, validator) =>
      votes.some((vote) => vote.validator === validator && matches(vote, pattern));
    return sum(powers.filter(voted)) > (sum(powers) * thirds) / 3n;
  };
  return {
    hasQuorumFor: (type, round, value) => exceeds(2n, { type, round, value }),
    hasQuorumForAnything: (type, round) => exceeds(2n, { type, round }),
    quorums: (type) =>
      ROUNDS.flatMap((round) => ["A", "B"].map((value) => ({ round, value }))).filter((quorum) =>
        exceeds(2n, { type, ...quorum }),
      ),
    highestActiveRound: ROUNDS.findLast((round) => exceeds(1n, { round })) ?? -1,
  };
}

function answersOf(counter) {
  const tallies = TYPES.map((type) => ({
    quorums: counter
      .quorums(type)
      .map(({ value, round }) => `${value} in ${round}`)
      .sort(),
    forAnything: ROUNDS.filter((round) => counter.hasQuorumForAnything(type, round)),
    forValue: ROUNDS.map((round) =>
      VALUES.filter((value) => counter.hasQuorumFor(type, round, value)),
    ),
  }));
  return JSON.stringify({ tallies, highestActiveRound: counter.highestActiveRound });
}

function naiveVerdict(earlier, { value, ...place }) {
  const rivals = earlier.filter((vote) => matches(vote, place));
  if (rivals.some((vote) => vote.value === value)) return "duplicate";
  return rivals.length > 0 ? "conflict" : "counted";
}

test("after every vote, repeats and equivocations included, the count is that of a recount", () => {
  const verdicts = new Set();
  let electionsWithQuorum = 0;
  fc.assert(
    fc.property(elections, ([powers, votes]) => {
      const counter = new VoteCounter(powers);
      for (const [index, vote] of votes.entries()) {
        const verdict = counter.add(vote);
        verdicts.add(verdict);
        expect(verdict).toBe(naiveVerdict(votes.slice(0, index), vote));
        expect(answersOf(counter)).toBe(answersOf(naiveCounter(powers, votes.slice(0, index + 1))));
      }
      if (counter.quorums("precommit").length > 0) electionsWithQuorum++;
    }),
    RUNS,
  );
  expect(verdicts.size).toBe(3);
  expect(electionsWithQuorum).toBeGreaterThan(20);
});

test("the order in which votes arrive changes no count", () => {
  const reordered = elections.chain(([powers, votes]) =>
    fc.tuple(
      fc.constant(powers),
      fc.constant(votes),
      fc.shuffledSubarray(votes, { minLength: votes.length }),
    ),
  );
  fc.assert(
    fc.property(reordered, ([powers, votes, shuffled]) => {
      const counter = new VoteCounter(powers);
      for (const vote of shuffled) counter.add(vote);
      expect(answersOf(counter)).toBe(answersOf(naiveCounter(powers, votes)));
    }),
    RUNS,
  );
});
