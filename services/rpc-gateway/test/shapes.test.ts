import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { utf8 } from "@quorate/crypto";
import {
  freePort,
  hasConformanceData,
  readConformanceJson,
  tempDir,
  testKeys,
  until,
} from "@quorate/testkit";
import { describe, expect, onTestFinished, test } from "vitest";
import { clientOf, gateway, shapeOf, testChain } from "./gateway.ts";
import { accepted, txResult } from "./scripted-site.ts";

/** A gateway whose application answers in the shapes of CometBFT's `kvstore`. */
async function kvstoreGateway(blocks: number) {
  const started = await gateway({ chain: testChain({ keys: testKeys(1) }).addBlocks(blocks) });
  const { script } = started;
  const events = [{ type: "app", attributes: [{ key: "key", value: "k", index: true }] }];
  const seen = new Set();
  script.admit = (bytes) => {
    const tx = Buffer.from(bytes).toString();
    if (seen.has(tx)) return { refusal: "tx already exists in cache", result: undefined };
    if (!tx.includes("=")) return accepted({ code: 2 });
    seen.add(tx);
    script.commit([tx], { response: { txResults: [txResult({ events })], appHash: utf8("hash") } });
    return accepted();
  };
  return started;
}

describe.skipIf(!hasConformanceData)("an answer has the shape of CometBFT's recorded one", () => {
  test.each([
    "abci_info",
    "abci_query_with_existing_key",
    "abci_query_with_non_existent_key",
    "block_at_height_0",
    "block_at_height_1",
    "block_at_height_10",
    "block_results_at_height_10",
    "blockchain_from_1_to_10",
    "broadcast_tx_async",
    "broadcast_tx_commit",
    "broadcast_tx_sync",
    "commit_at_height_10",
    "consensus_params",
    "genesis",
    "net_info",
    "status",
  ])("%s", async (name) => {
    const { post, script } = await kvstoreGateway(11);
    if (name === "abci_query_with_existing_key") script.queryFields = { value: utf8("value") };
    const recorded = readConformanceJson("rpc/v0.38/response", `${name}.json`);
    const answer = await post(readConformanceJson("rpc/v0.38/request", `${name}.json`));
    expect(shapeOf(answer)).toEqual(shapeOf(recorded));
    expect([answer.id, answer.error]).toEqual([recorded.id, recorded.error]);
    expect(answer.result?.hash).toBe(recorded.result?.hash);
  });
});

const { COMETBFT_BIN } = process.env;

async function startCometbft() {
  const [home, port] = [tempDir(), await freePort()];
  execFileSync(COMETBFT_BIN, ["init", "--home", home]);
  const flags = [
    `--home=${home}`,
    "--proxy_app=kvstore",
    `--rpc.laddr=tcp://127.0.0.1:${port}`,
    "--p2p.laddr=tcp://127.0.0.1:0",
    "--p2p.pex=false",
  ];
  const node = spawn(COMETBFT_BIN, ["node", ...flags], { stdio: "ignore" });
  const exit = once(node, "exit");
  onTestFinished(async () => {
    node.kill("SIGKILL");
    await exit;
  });
  const client = clientOf(`http://127.0.0.1:${port}`);
  await until(async () => (await client.get("block?height=3")).result);
  return client;
}

const BY_HEIGHT = ["block", "header", "commit", "validators", "consensus_params", "block_results"];
const PATHS = [
  ...["health", "status", "net_info", "genesis", "abci_info", "num_unconfirmed_txs"],
  ...BY_HEIGHT.flatMap((name) =>
    ["", "1", '"2"', "0", "-1", "99999", "null", "x", "1.5", "0x01", "9223372036854775808"].map(
      (height) => `${name}?height=${height}`,
    ),
  ),
  ...["page=0", "page=1", "page=2", "page=-1", "per_page=0", "per_page=-1", "per_page=101"].map(
    (query) => `validators?${query}`,
  ),
  ...["0&maxHeight=0", "2&maxHeight=2", "3&maxHeight=2", "-1", "2&maxHeight=99999", "99999"].map(
    (query) => `blockchain?minHeight=${query}`,
  ),
  ...["genesis_chunked", "genesis_chunked?chunk=1", "genesis_chunked?chunk=-1"],
  ...['data="none"', "data=0x00&prove=true", "data=none", "prove=1"].map((q) => `abci_query?${q}`),
  ...["async", "sync", "commit"].flatMap((mode) =>
    [`"${mode}=v"`, `"${mode}=v"`, `"${mode}"`, "0x00ff", "0xabc", "bare"].map(
      (tx) => `broadcast_tx_${mode}?tx=${tx}`,
    ),
  ),
];

/** The two chains differ in their tip, and only Quorate names a malformed parameter. */
async function observe(url: string, path: string) {
  const response = await fetch(`${url}/${path}`);
  const { error, ...answer } = await response.json();
  const data = error?.code === -32603 ? error.data.replace(/(chain|max) height \d+/, "") : "";
  return { path, status: response.status, error: { ...error, data }, shape: shapeOf(answer) };
}

describe.skipIf(!COMETBFT_BIN)("beside a running CometBFT (needs COMETBFT_BIN)", () => {
  test("the same URLs get the same statuses, errors and shapes", async () => {
    const [theirs, ours] = [await startCometbft(), await kvstoreGateway(0)];
    for (let count = 0; count < 3; count++) {
      ours.script.commit([], { response: { appHash: utf8("hash") } });
    }
    for (const path of PATHS) {
      expect.soft(await observe(ours.url, path)).toEqual(await observe(theirs.url, path));
    }
  });
});
