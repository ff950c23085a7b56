// The two properties of "A Tendermint Light Client", over chains whose validators change.
import { addressOf, equalBytes } from "@quorate/crypto";
import { forgeBlock, TestChain, testKeys, testValidators } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LightClientError, verifyFromRoot } from "../src/index.ts";
import { OPTIONS, rootOf } from "./fixtures.ts";

const KEYS = testKeys(8);
const RUNS = { seed: 1, numRuns: 300 };

const powers = fc
  .array(fc.bigInt(0n, 9n), { minLength: KEYS.length, maxLength: KEYS.length })
  .filter((each) => each.some(Boolean));

/** Each block keeps the set, or replaces every power in it. */
const chains = fc
  .tuple(powers, fc.array(fc.option(powers, { freq: 2 }), { minLength: 2, maxLength: 12 }))
  .map(([first, changes]) => {
    const chain = new TestChain({
      keys: KEYS.filter((_, at) => first[at]),
      powers: first.filter(Boolean),
    });
    let current = first;
    for (const next of changes) {
      const updates = (next ?? []).flatMap((power, at) =>
        power === current[at] ? [] : { key: KEYS[at], power },
      );
      chain.addBlock({ updates });
      current = next ?? current;
    }
    return chain;
  });

const powerIn = (set, keys) =>
  keys.reduce((sum, { publicKey }) => sum + (set.find(addressOf(publicKey))?.power ?? 0n), 0n);

/** As many of the keys as hold at most a third of every set: the most that the client withstands. */
function faultyAmong(chain, keys) {
  const sets = chain.blocks
    .map(({ nextValidators }) => nextValidators)
    .concat(chain.validatorsAt(1));
  const faulty = [];
  for (const key of keys) {
    if (sets.every((set) => powerIn(set, [...faulty, key]) * 3n <= set.totalPower))
      faulty.push(key);
  }
  return faulty;
}

const [OUTSIDER] = testKeys(9).slice(8);

/** What a primary with these keys can serve in the place of a real block. */
const LIES = {
  none: (real) => real,
  "its own set": (real, keys) => {
    const validators = testValidators([...keys, OUTSIDER]);
    return forgeBlock(real, [...keys, OUTSIDER], {
      validators,
      header: { nextValidatorsHash: validators.hash },
    });
  },
  "too few signers": (real, keys) => forgeBlock(real, keys),
  "the real commit": (real, keys) => ({ ...forgeBlock(real, keys), commit: real.commit }),
  "the real signatures": (real, keys) => {
    const forged = forgeBlock(real, keys);
    return { ...forged, commit: { ...forged.commit, signatures: real.commit.signatures } };
  },
  "other powers": (real, keys) => ({ ...real, validators: testValidators([...keys, OUTSIDER]) }),
};

const journeys = fc.record({
  chain: chains,
  from: fc.nat(),
  to: fc.nat(),
  mode: fc.constantFrom("skipping", "sequential"),
  order: fc.shuffledSubarray(KEYS, { minLength: KEYS.length }),
  lies: fc.array(
    fc.oneof(fc.constantFrom("none", "its own set"), fc.constantFrom(...Object.keys(LIES))),
    { minLength: 1, maxLength: 6 },
  ),
});

/** Whether the client ends on the chain's own header, on another, or refuses. */
async function outcomeOf({ chain, from, to, mode, lies }, keys) {
  const [root, height] = [from, to].map((number) => 1 + (number % chain.height));
  const served = (at) =>
    at === root ? chain.at(at) : LIES[lies[at % lies.length]](chain.at(at), keys);
  const primary = {
    name: "primary",
    signedHeader: async (at) => served(at),
    validators: async (at) => served(at).validators,
  };
  const options = { ...OPTIONS, mode, now: () => chain.at(chain.height).header.time };
  try {
    const { block } = await verifyFromRoot({
      primary,
      witnesses: [],
      root: rootOf(chain, root),
      height,
      options,
    });
    const real = chain.at(height);
    return block.header === real.header && equalBytes(block.validators.hash, real.validators.hash)
      ? "true"
      : "deceived";
  } catch (error) {
    if (error instanceof LightClientError) return "refused";
    throw error;
  }
}

test("every verified header is the chain's own, whatever a primary with a third of the power serves", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(journeys, async (journey) => {
    const outcome = await outcomeOf(journey, faultyAmong(journey.chain, journey.order));
    seen.add(outcome);
    return outcome !== "deceived";
  });
  await fc.assert(property, RUNS);
  expect(seen).toEqual(new Set(["true", "refused"]));
});

test("with more than a third, the same lies do deceive it", async () => {
  const property = fc.asyncProperty(
    journeys,
    async (journey) => (await outcomeOf(journey, journey.order.slice(4))) !== "deceived",
  );
  const { failed, errorInstance } = await fc.check(property, { ...RUNS, endOnFailure: true });
  expect([failed, errorInstance.message]).toEqual([true, "Property failed by returning false"]);
});

test("with a correct primary and fresh trust, it succeeds", async () => {
  const property = fc.asyncProperty(journeys, async (journey) => {
    expect(await outcomeOf({ ...journey, lies: ["none"] }, [])).toBe("true");
  });
  await fc.assert(property, RUNS);
});
