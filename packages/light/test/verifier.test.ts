import { TestChain, testKeys } from "@quorate/testkit";
import { formatTime } from "@quorate/types";
import { expect, test } from "vitest";
import { verifyStep } from "../src/index.ts";
import { OPTIONS } from "./fixtures.ts";

const chain = new TestChain().addBlocks(5);
const [first, last] = [chain.at(1), chain.at(5)];
const step = (changes) =>
  verifyStep({
    trusted: first,
    untrusted: last,
    options: OPTIONS,
    now: last.header.time,
    ...changes,
  });
const invalid = (reason) => ({ verdict: "invalid", reason: expect.stringMatching(reason) });
const fifthWith = (options) => new TestChain().addBlocks(4).addBlock(options);
const fifthOf = (options) => new TestChain(options).addBlocks(5).at(5);

test("trust ends exactly at the header's time plus the trusting period", () => {
  const end = first.header.time + OPTIONS.trustingPeriodNs;
  expect(step({ now: end - 1n }).verdict).toBe("verified");
  expect(step({ now: end })).toEqual(invalid(`expired at ${formatTime(end)}`));
});

test("a header at now plus the drift is refused, with both times and the allowance", () => {
  const now = last.header.time - OPTIONS.clockDriftNs;
  expect(step({ now: now + 1n }).verdict).toBe("verified");
  expect(step({ now })).toEqual(
    invalid(`${formatTime(last.header.time)}.*${formatTime(now)}.*10s`),
  );
});

const [a, b, c, d] = last.commit.signatures;
const signedBy = (...signatures) => ({ ...last, commit: { ...last.commit, signatures } });

test.each([
  ["another chain", fifthOf({ chainId: "other" }), /chain id "other"/],
  ["the trusted height", first, /not above/],
  ["the trusted time", fifthWith({ header: { time: first.header.time } }), /not after/],
  ["half of the votes absent", fifthWith({ absent: [0, 1] }), /more than two thirds/],
  ["half of the votes for nil", fifthWith({ nil: [0, 1] }), /more than two thirds/],
  ["a repeated signer", signedBy(a, a, a, d), /twice/],
  [
    "a wrong signature after a quorum",
    signedBy(a, b, c, { ...d, signature: a.signature }),
    /slot 3/,
  ],
  ["a missing slot", signedBy(a, b, c), /3 slots/],
  ["another header's commit", { ...last, commit: chain.at(4).commit }, /the commit signs/],
  [
    "other validators",
    { ...last, validators: fifthOf({ powers: [11n] }).validators },
    /validator set has hash/,
  ],
])("a block with %s is invalid", (_, untrusted, reason) => {
  expect(step({ untrusted })).toEqual(invalid(reason));
});

test("the next block must have the very validators that the trusted header names", () => {
  const trusted = { header: first.header };
  expect(step({ trusted, untrusted: chain.at(2) }).verdict).toBe("verified");
  const untrusted = new TestChain({ powers: [11n] }).addBlocks(2).at(2);
  expect(step({ trusted, untrusted })).toEqual(invalid(/next validators hash/));
});

test("strangers cannot pass themselves off as the trusted next validators", () => {
  const untrusted = fifthOf({ keys: testKeys(8).slice(4) });
  expect(step({ untrusted }).verdict).toBe("not-enough-trust");
  const trusted = { ...first, nextValidators: untrusted.validators };
  expect(step({ trusted, untrusted })).toEqual(invalid(/next validator set of height 1/));
});

const BIG = 2n ** 55n;

test.each([
  [BIG, 1n, "not-enough-trust"],
  [BIG + 1n, 1n, "verified"],
  [4n * BIG, 2n, "not-enough-trust"],
  [4n * BIG + 1n, 2n, "verified"],
])("power %s beside 2^56, at trust level %s/3, is %s", (power, numerator, verdict) => {
  const keys = testKeys(2);
  const trusted = new TestChain({ keys, powers: [power, 2n * BIG] }).addBlock();
  const options = { ...OPTIONS, trustLevel: { numerator, denominator: 3n } };
  expect(step({ trusted, untrusted: fifthOf({ keys: [keys[0]] }), options }).verdict).toBe(verdict);
});

test("a trusted validator's nil vote lends no trust", () => {
  const keys = testKeys(2);
  const trusted = new TestChain({ keys: [keys[1]] }).addBlock();
  const untrusted = new TestChain({ keys, powers: [100n, 1n] }).addBlocks(4).addBlock({ nil: [1] });
  expect(step({ trusted, untrusted }).verdict).toBe("not-enough-trust");
});

test("a trust level under a third is refused", () => {
  const options = { ...OPTIONS, trustLevel: { numerator: 1n, denominator: 4n } };
  expect(() => step({ options })).toThrow(RangeError);
});
