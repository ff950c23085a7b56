import { freePort } from "@quorate/testkit";
import { expect, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";
import { startCometbftChain } from "./support/light.ts";
import { initHome, startNode } from "./support/node.ts";

const load = (url, ...flags) =>
  quorate("load", "--node", url, "--seconds", 2, "--warm-up", 1, ...flags);
const get = async (url, path) => (await (await fetch(`${url}/${path}`)).json()).result;

/** Finds as many blocks in a row as the report counted, with as many transactions. */
async function expectCounted(url) {
  const ran = await load(url, "--in-flight", 50, "--size", 100, "--json");
  expect(ran).toMatchObject({ code: 0, stderr: "" });
  const { txs, blocks, refusals, failures, latency } = JSON.parse(ran.stdout);
  expect({ refusals, failures }).toEqual({ refusals: {}, failures: {} });
  expect(latency.medianMs).toBeGreaterThan(0);

  const latest = Number((await get(url, "status")).sync_info.latest_block_height);
  const chain = [];
  for (let height = 1; height <= latest; height++) {
    chain.push((await get(url, `block?height=${height}`)).block.data.txs);
  }
  expect(chain.map((_, at) => chain.slice(at, at + blocks).flat().length)).toContain(txs);
  expect(new Set(chain.flat().map((tx) => atob(tx).length))).toEqual(new Set([100]));
}

test("load reports what a node's blocks contain, as JSON and as text", async () => {
  const { url } = await startNode(await initHome());
  await expectCounted(url);
  expect(await load(url, "--node", url, "--rate", 100)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^Committed \d+ transactions a second.*\nSent .*\nTime to commit/,
    ),
  });
});

test("load drives CometBFT with its default limits", async ({ skip }) => {
  skip(!process.env.COMETBFT_BIN, "COMETBFT_BIN is not set");
  await expectCounted((await startCometbftChain(process.env.COMETBFT_BIN)).url);
});

test("load fails with the application's reason if it refuses everything", async () => {
  const { url } = await startNode(await initHome("--app", "ledger"));
  expect(await load(url, "--rate", 50)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Refused \d+: CheckTx gave code/),
    stderr: expect.stringMatching(/^error: no transaction was committed: CheckTx gave code/),
  });
});

test.each([
  [[], /^error: no answer from .*nothing listens there\n$/],
  [["--rate", 5, "--in-flight", 50], /cannot be used with/],
  [["--in-flight", 5], /--batch must not exceed --in-flight/],
  [["--size", 31], /from 32 to/],
  [["--size", 2 ** 20], /must not exceed 4 MiB/],
])("load %j says what is wrong", async (flags, why) => {
  expect(await load(`127.0.0.1:${await freePort()}`, ...flags)).toEqual(refusal(why));
});
