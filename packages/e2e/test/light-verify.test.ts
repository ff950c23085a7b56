import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@quorate/crypto";
import { loadConfig } from "@quorate/runtime";
import {
  hasConformanceData,
  lightBlockJson,
  recordedLightBlock,
  startLightProvider,
  TestChain,
  tempDir,
  testKeys,
  until,
} from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";
import { startCometbftChain } from "./support/light.ts";

const light = (...args) => quorate("light", ...args);
const hashOf = ({ signed_header }) => signed_header.commit.block_id.hash;

function verify(url, root, ...flags) {
  const trust = ["--trust-height", root.signed_header.header.height, "--trust-hash", hashOf(root)];
  return light("verify", "--primary", url, ...trust, ...flags);
}

describe.skipIf(!hasConformanceData)("from Celestia's height 10000 to 10020", () => {
  async function skip(alter = () => {}, ...flags) {
    const [root, target] = [10000, 10020].map((height) => recordedLightBlock("celestia", height));
    const now = target.signed_header.header.time;
    const server = await startLightProvider([root, structuredClone(target)]);
    alter(target.signed_header);
    server.intercept = ({ method, params }, response) =>
      method === "commit" &&
      params.height === "10020" &&
      Boolean(response.end(JSON.stringify({ result: { signed_header: target.signed_header } })));
    return verify(server.url, root, "--height", "10020", "--now", now, "--json", ...flags);
  }

  test("it skips in one step, and warns that there is no witness", async () => {
    const { code, stdout, stderr } = await skip();
    const hash = hashOf(recordedLightBlock("celestia", 10020));
    expect([code, JSON.parse(stdout)]).toEqual([0, { height: 10020, hash, fetched: 2 }]);
    expect(stderr).toMatch(/warning: .*nothing was cross-checked/);
  });

  const HASH = "AB".repeat(32);
  const UNSIGNED = /height 10020 .* the header has hash .* but the commit signs/;

  test.each([
    ["version.block", "12", /block protocol is 12/],
    ["version.app", "9", UNSIGNED],
    ["chain_id", "other", UNSIGNED],
    ["height", "10021", /is for height 10021/],
    ["time", "2023-11-01T23:00:00Z", UNSIGNED],
    ["last_block_id.hash", HASH, UNSIGNED],
    ["last_block_id.parts.total", 9, UNSIGNED],
    ["last_block_id.parts.hash", HASH, UNSIGNED],
    ["last_commit_hash", HASH, UNSIGNED],
    ["data_hash", HASH, UNSIGNED],
    ["validators_hash", HASH, UNSIGNED],
    ["next_validators_hash", HASH, UNSIGNED],
    ["consensus_hash", HASH, UNSIGNED],
    ["app_hash", HASH, UNSIGNED],
    ["last_results_hash", HASH, UNSIGNED],
    ["evidence_hash", HASH, UNSIGNED],
    ["proposer_address", "AB".repeat(20), UNSIGNED],
  ])("it refuses an altered %s", async (path, value, why) => {
    const names = path.split(".");
    const field = names.pop();
    const alter = ({ header }) => {
      names.reduce((part, name) => part[name], header)[field] = value;
    };
    expect(await skip(alter)).toEqual(refusal(why));
  });

  test("it refuses too few signatures", async () => {
    const timestamp = "0001-01-01T00:00:00Z";
    const absent = { block_id_flag: 1, validator_address: "", timestamp, signature: null };
    const result = await skip(({ commit }) => commit.signatures.fill(absent, 5));
    expect(result).toEqual(refusal(/voting power, and needs more than two thirds/));
  });

  test("it refuses one signer repeated", async () => {
    const result = await skip(({ commit: { signatures } }) =>
      signatures.fill(signatures.find((slot) => slot.block_id_flag === 2)),
    );
    expect(result).toEqual(refusal(/signs the commit twice/));
  });

  test("it refuses an expired trust root", async () => {
    const result = await skip(undefined, "--trusting-period", "1m");
    expect(result).toEqual(refusal(/height 10000 expired at/));
  });
});

const chain = new TestChain().addBlocks(5);
const [first, last] = [1, 5].map((height) => lightBlockJson(chain.at(height)));
const NOW = ["--now", last.signed_header.header.time];

describe("light verify", () => {
  async function withWitness(theirs) {
    const [primary, witness] = [await startLightProvider(chain), await startLightProvider(theirs)];
    return verify(primary.url, first, "--witness", witness.url, ...NOW);
  }

  test("it tells people the latest header, and who agrees", async () => {
    const { code, stdout, stderr } = await withWitness(chain);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      new RegExp(
        `height 5 .*${toHex(chain.at(5).blockId.hash)}.*hop +1 to 5: signed by 40 of the 40 .*1 of 1`,
        "s",
      ),
    );
  });

  test("it stops at a fork", async () => {
    const fork = new TestChain().addBlocks(4).addBlocks(1, { txs: [Uint8Array.of(1)] });
    expect(await withWitness(fork)).toEqual(refusal(/fork at height 5/));
  });

  test("it claims no cross-check when no witness answers", async () => {
    expect(await withWitness([])).toEqual(refusal(/nothing was cross-checked/));
  });

  test.each([
    ["--primary", "ftp://127.0.0.1"],
    ["--witness", "not a url"],
    ["--trust-height", "0"],
    ["--trust-hash", "ABC"],
    ["--height", "1.5"],
    ["--trusting-period", "14"],
    ["--clock-drift", "soon"],
    ["--trust-level", "1/4"],
    ["--now", "yesterday"],
  ])("it names %s when given %s", async (flag, value) => {
    const { url } = await startLightProvider(chain);
    expect(await verify(url, first, flag, value)).toEqual(refusal(flag));
  });
});

describe("light init", () => {
  async function init(home, theirs, ...flags) {
    const [primary, witness] = [await startLightProvider(chain), await startLightProvider(theirs)];
    return light(
      "init",
      "--home",
      home,
      "--primary",
      primary.url,
      "--witness",
      witness.url,
      ...["--trusting-period", "876000h"],
      ...flags,
    );
  }

  test("it shows and saves the highest header that all have, and overwrites nothing", async () => {
    const home = tempDir();
    const { code, stdout } = await init(
      home,
      new TestChain().addBlocks(4),
      "--sequential",
      "--trusting-period",
      "1000000h",
    );
    const { hash } = chain.at(4).blockId;
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(`(?:${toHex(hash)})[^]*nothing has proved it`),
    ]);
    const saved = loadConfig(home).light;
    expect(saved).toMatchObject({
      trustHeight: 4,
      mode: "sequential",
      trustingPeriodMs: 3_600_000_000_000,
    });
    expect(toHex(saved.trustHash)).toBe(toHex(hash));
    expect(await init(home, chain)).toEqual(refusal(/never overwrites.*trust_height = 5/));
  });

  test.each([
    [
      "a witness differs",
      new TestChain({ chainId: "other" }).addBlocks(5),
      [],
      /no agreement on height 5/,
    ],
    ["a witness is silent", [], [], /gave no usable status/],
    [
      "the user's hash differs",
      chain,
      ["--trust-height", 2, "--trust-hash", hashOf(first)],
      /--trust-hash is/,
    ],
    ["the header has expired", chain, ["--trust-height", 1, "--trusting-period", "1s"], /expired/],
  ])("it saves nothing when %s", async (_, theirs, flags, why) => {
    const home = tempDir();
    expect(await init(home, theirs, ...flags)).toEqual(refusal(why));
    expect(readdirSync(home)).toEqual([]);
  });
});

describe("light check", () => {
  function check(trusted, untrusted) {
    const files = Object.entries({ trusted, untrusted }).map(([name, content]) => {
      const file = join(tempDir(), `${name}.json`);
      writeFileSync(file, Buffer.isBuffer(content) ? content : JSON.stringify(content));
      return file;
    });
    return light("check", ...files, ...NOW, "--json");
  }

  const strangers = lightBlockJson(
    new TestChain({ keys: testKeys(5).slice(4) }).addBlocks(5).at(5),
  );
  const bare = {
    signed_header: { header: first.signed_header.header },
    next_validator_set: first.next_validator_set,
  };

  test.each([
    ["a later block", last, "verified", 0],
    [
      "that block in UTF-16",
      Buffer.from(`\uFEFF${JSON.stringify(last)}`, "utf16le"),
      "verified",
      0,
    ],
    ["a block of strangers", strangers, "not-enough-trust", 1],
    ["the trusted block", first, "invalid", 1],
    ["a block without validators", { ...last, validator_set: { validators: [] } }, "invalid", 1],
  ])("it judges %s", async (_, untrusted, verdict, exitCode) => {
    const { code, stdout } = await check(bare, untrusted);
    expect([code, JSON.parse(stdout)]).toEqual([exitCode, { verdict, reason: expect.any(String) }]);
  });

  test("it names a file that it cannot use", async () => {
    expect(await check({}, last)).toEqual(refusal(/\/trusted.json: .*signed_header/));
    expect(await check(first, Buffer.from("{"))).toEqual(refusal(/untrusted.json: not valid JSON/));
    expect(await light("check", "absent.json", "b.json")).toEqual(refusal(/absent.json: no such/));
  });
});

test("it verifies a real CometBFT chain, forwards and backwards", async ({ skip }) => {
  const binary = process.env.COMETBFT_BIN;
  skip(!binary, "COMETBFT_BIN is not set");
  const { url } = await startCometbftChain(binary);
  const commitAt = (height) =>
    until(async () => (await (await fetch(`${url}/commit?height=${height}`)).json()).result);
  const [low, high] = [await commitAt(1), await commitAt(4)];
  const verified = async (...args) =>
    JSON.parse((await verify(url.replace("http", "tcp"), ...args, "--json")).stdout);
  expect(await verified(low, "--height", "4")).toEqual({
    height: 4,
    hash: hashOf(high),
    fetched: 2,
  });
  expect(await verified(high, "--height", "1")).toEqual({
    height: 1,
    hash: hashOf(low),
    fetched: 4,
  });
  expect((await verified(low)).height).toBeGreaterThanOrEqual(4);
});
