import { addressOf, compareBytes } from "@quorate/crypto";
import { TestChain, testKeys, testValidators } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { followingValidatorSet, MAX_TOTAL_POWER, rotateProposer } from "../src/index.ts";
import { ODD_POWER, refusal } from "./sample.ts";

const keys = testKeys(6);
const update = (index, power) => ({ publicKey: keys[index].publicKey, power });
const prioritiesOf = (set) => set.validators.map(({ priority }) => priority);
const smallSet = () => testValidators(keys.slice(0, 3), [1n, 2n, 4n]);

/** The proposers' powers, from this turn on. */
function turns(set, count) {
  return count === 0 ? [] : [set.proposer.power, ...turns(rotateProposer(set), count - 1)];
}

function expectCentredAndBounded(set) {
  const sum = prioritiesOf(set).reduce((a, b) => a + b);
  expect(sum >= 0n && sum < set.size).toBe(true);
  for (const priority of prioritiesOf(set)) {
    expect(priority < 0n ? -priority : priority).toBeLessThanOrEqual(3n * set.totalPower);
  }
}

test("validators propose in proportion to their power, in turns that are spread out", () => {
  const cycle = [4n, 2n, 4n, 1n, 4n, 2n, 4n];
  expect(turns(smallSet(), 14)).toEqual([...cycle, ...cycle]);
});

test("equals are ordered by address, whatever order they were given in", () => {
  const set = testValidators(keys);
  const addresses = keys.map(({ publicKey }) => addressOf(publicKey)).sort(compareBytes);
  expect(set.validators.map(({ address }) => address)).toEqual(addresses);
  expect(set.proposer.address).toEqual(addresses[0]);
  expect(testValidators(keys.toReversed())).toEqual(set);
});

test("a very heavy validator comes and goes, with the priorities of CometBFT v0.38.25", () => {
  let set = smallSet();
  for (const [updates, priorities] of [
    [[], [1n, -3n, 2n]],
    [
      [update(3, 10n ** 15n)],
      [156249999999995n, -718750000000000n, 281250000000001n, 281250000000005n],
    ],
    [[], [156249999999988n, -718749999999996n, 281250000000003n, 281250000000006n]],
    [[update(3, 0n)], [-4n, 0n, 6n]],
    [[], [0n, 2n, 0n]],
  ]) {
    set = followingValidatorSet(set, updates);
    expect(prioritiesOf(set)).toEqual(priorities);
    expectCentredAndBounded(set);
  }
  // The lightest has one turn in hand, and then the usual shares return.
  const [first, ...cycle] = turns(set, 8);
  expect([first, cycle.toSorted()]).toEqual([1n, [1n, 2n, 2n, 4n, 4n, 4n, 4n]]);
});

test("priorities stay centred and bounded through any updates", () => {
  const power = fc.oneof(fc.bigInt(0n, 3n), fc.bigInt(1n, MAX_TOTAL_POWER / 6n));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(4), power), { maxLength: 30, size: "max" }), (changes) => {
      let set = testValidators([keys[5]]);
      for (const [index, power] of changes) {
        const isMember = set.find(addressOf(keys[index].publicKey));
        set = followingValidatorSet(set, power > 0n || isMember ? [update(index, power)] : []);
        expectCentredAndBounded(set);
      }
    }),
    { seed: 1 },
  );
});

test.each([
  ["is listed twice", [update(3, 1n), update(3, 2n)]],
  ["has negative power", [update(0, -1n)]],
  ["cannot be removed", [update(3, 0n)]],
  ["validator set is empty", [update(0, 0n), update(1, 0n), update(2, 0n)]],
  ["total voting power is above", [update(3, MAX_TOTAL_POWER - 6n)]],
])("updates are refused, and change nothing: %s", (problem, updates) => {
  const set = smallSet();
  expect(refusal(() => followingValidatorSet(set, updates))).toContain(problem);
  expect(set).toEqual(smallSet());
});

test("a quorum is strictly more than two thirds, also beyond 2^53", () => {
  const set = testValidators(keys.slice(0, 3), [ODD_POWER, ODD_POWER, ODD_POWER]);
  expect(set.isQuorum(2n * ODD_POWER)).toBe(false);
  expect(set.isQuorum(2n * ODD_POWER + 1n)).toBe(true);
});

test("the test chain applies a block's updates two heights later", () => {
  const chain = new TestChain()
    .addBlocks(1, { updates: [{ key: keys[5], power: 5n }] })
    .addBlocks(2);
  expect(chain.blocks.map(({ commit }) => commit.signatures.length)).toEqual([4, 4, 5]);
  expect(chain.at(2).header.nextValidatorsHash).toEqual(chain.at(3).header.validatorsHash);
});
