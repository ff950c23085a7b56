import { addressOf } from "@quorate/crypto";
import { testKeys, testValidators } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { followingValidatorSet, rotateProposer } from "../src/index.ts";

const RUNS = { seed: 1, numRuns: 60 };
const keys = testKeys(7);
const HEAVY = keys[6];

const powers = fc.array(fc.bigInt(1n, 12n), { minLength: 1, maxLength: 6 });
const batches = fc.array(
  fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.bigInt(0n, 12n)), {
    selector: ([index]) => index,
  }),
);

/** The first key is never updated, so the set is never empty. */
function updated(set, batch) {
  const updates = batch
    .map(([index, power]) => ({ publicKey: keys[index].publicKey, power }))
    .filter(({ publicKey, power }) => power > 0n || set.find(addressOf(publicKey)));
  return followingValidatorSet(set, updates);
}

const setOf = (list) => testValidators(keys.slice(0, list.length), list);

/** How many turns each validator gets beyond its share, in as many cycles of the total power. */
function surplusTurns(first, cycles) {
  const surplus = first.validators.map(({ power }) => -cycles * Number(power));
  let set = first;
  for (let turn = 0; turn < cycles * Number(first.totalPower); turn++) {
    surplus[set.indexOf(set.proposer.address)]++;
    set = rotateProposer(set);
  }
  return surplus;
}

test("in a new set, a cycle gives each validator exactly as many turns as it has power", () => {
  fc.assert(
    fc.property(powers, fc.integer({ min: 1, max: 3 }), (list, cycles) => {
      expect(surplusTurns(setOf(list), cycles)).toEqual(list.map(() => 0));
    }),
    RUNS,
  );
});

test("after any updates, no validator is more than two turns from its share", () => {
  fc.assert(
    fc.property(powers, batches, (list, changes) => {
      const surplus = surplusTurns(changes.reduce(updated, setOf(list)), 5);
      expect(Math.max(...surplus.map(Math.abs))).toBeLessThanOrEqual(2);
    }),
    RUNS,
  );
});

test("the order of a block's updates changes no priority", () => {
  fc.assert(
    fc.property(powers, batches, (list, changes) => {
      const reversed = changes.map((batch) => batch.toReversed());
      expect(reversed.reduce(updated, setOf(list))).toEqual(changes.reduce(updated, setOf(list)));
    }),
    RUNS,
  );
});

test("a very heavy validator that comes and goes leaves nobody a long run of turns", () => {
  fc.assert(
    fc.property(powers, fc.bigInt(1000n, 10n ** 18n), fc.nat(10), (list, power, stay) => {
      let set = followingValidatorSet(setOf(list), [{ publicKey: HEAVY.publicKey, power }]);
      for (let height = 0; height < stay; height++) set = followingValidatorSet(set, []);
      set = followingValidatorSet(set, [{ publicKey: HEAVY.publicKey, power: 0n }]);
      expect(Math.max(...surplusTurns(set, 1))).toBeLessThanOrEqual(2);
    }),
    RUNS,
  );
});
