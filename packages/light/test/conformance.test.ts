import { readdirSync } from "node:fs";
import { fromHex, toHex } from "@quorate/crypto";
import {
  conformancePath,
  hasConformanceData,
  readConformanceJson,
  recordedLightBlock,
  startLightProvider,
} from "@quorate/testkit";
import { InvalidDataError, parseTime, SECOND } from "@quorate/types";
import { describe, expect, test } from "vitest";
import {
  lightBlockFromJson,
  trustedBlockFromJson,
  verifyFromRoot,
  verifyStep,
} from "../src/index.ts";
import { OPTIONS, providerAt } from "./fixtures.ts";

const casesIn = (...folders) =>
  folders.flatMap((folder) =>
    (hasConformanceData ? readdirSync(conformancePath("light-client", folder)) : [])
      .filter((name) => name.endsWith(".json"))
      .map((name) => `${folder}/${name}`),
  );

const VERDICTS = { SUCCESS: "verified", NOT_ENOUGH_TRUST: "not-enough-trust", INVALID: "invalid" };

const FAULTS = {
  "bisection/header_out_of_trusting_period.json": /expired/,
  "witnesses/conflicting_headers.json": /fork at height 5/,
  "witnesses/conflicting_valid_commits_from_the_only_witness.json": /fork at height 11/,
  "witnesses/malicious_validator_set.json": /height 11 .* the validator set has hash/,
};

function verdictOf(trusted, json, options, now) {
  try {
    return verifyStep({ trusted, untrusted: lightBlockFromJson(json), options, now }).verdict;
  } catch (error) {
    if (error instanceof InvalidDataError) return "invalid";
    throw error;
  }
}

describe.skipIf(!hasConformanceData)("public test data", () => {
  test.each(casesIn("single-step", "single-step-go"))("%s", (name) => {
    const { initial, input } = readConformanceJson("light-client", name);
    const trustingPeriodNs = BigInt(initial.trusting_period);
    const options = { ...OPTIONS, trustingPeriodNs, clockDriftNs: SECOND };
    let trusted = trustedBlockFromJson(initial);
    expect(input).not.toHaveLength(0);
    for (const { block, now, verdict } of input) {
      expect(verdictOf(trusted, block, options, parseTime(now))).toBe(VERDICTS[verdict]);
      if (verdict === "SUCCESS") trusted = trustedBlockFromJson(block);
    }
  });

  test.each(casesIn("bisection", "witnesses"))("%s", async (name) => {
    const { trust_options: trust, ...data } = readConformanceJson("light-client", name);
    const serve = async ({ lite_blocks }) =>
      providerAt((await startLightProvider(lite_blocks)).url);
    const { numerator, denominator } = trust.trust_level;
    const verified = verifyFromRoot({
      primary: await serve(data.primary),
      witnesses: await Promise.all(data.witnesses.map(serve)),
      root: { height: Number(trust.height), hash: fromHex(trust.hash) },
      height: Number(data.height_to_verify),
      options: {
        ...OPTIONS,
        trustingPeriodNs: BigInt(trust.period),
        trustLevel: { numerator: BigInt(numerator), denominator: BigInt(denominator) },
        now: () => parseTime(data.now),
      },
    });
    expect(name in FAULTS).toBe(data.expected_output === "error");
    if (name in FAULTS) await expect(verified).rejects.toThrow(FAULTS[name]);
    else expect((await verified).block.header.height).toBe(Number(data.height_to_verify));
  });

  test.each([
    ["celestia", 10000, 10020, []],
    ["mocha-4", 10000, 10500, [10001]],
    ["mocha-4", 10500, 157000, [10501]],
    ["mocha-4", 2279100, 2279130, []],
    ["injective-888", 17920038, 17920086, [17920039]],
  ])("%s skips from %i to %i in one step", async (chain, from, to, others) => {
    const blocks = [from, to, ...others].map((height) => recordedLightBlock(chain, height));
    const [first, last] = blocks.map((block) => block.signed_header);
    const { url } = await startLightProvider(blocks);
    const { block, fetched } = await verifyFromRoot({
      primary: providerAt(url),
      witnesses: [],
      root: { height: from, hash: fromHex(first.commit.block_id.hash) },
      height: to,
      options: {
        ...OPTIONS,
        trustingPeriodNs: 21n * 86_400n * SECOND,
        now: () => parseTime(last.header.time) + 60n * SECOND,
      },
    });
    expect([toHex(block.commit.blockId.hash), fetched]).toEqual([last.commit.block_id.hash, 2]);
  });
});
