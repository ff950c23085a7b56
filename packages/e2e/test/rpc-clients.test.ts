import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Comet38Client, connectComet } from "@cosmjs/tendermint-rpc";
import { nodeIdOf, sha256, toHex, utf8 } from "@quorate/crypto";
import {
  conformancePath,
  freePort,
  hasConformanceData,
  readConformanceJson,
} from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { edit, waitLongerForCommits } from "./support/command.ts";
import { readKey } from "./support/double-voter.ts";
import { openSocket, post, shapeOf } from "./support/json-rpc.ts";
import { startProxy } from "./support/light.ts";
import { initHome, startNode } from "./support/node.ts";
import { eventually, hashAt, reach, rpc } from "./support/rpc.ts";

async function briskNode() {
  const home = await initHome();
  waitLongerForCommits(home);
  edit(join(home, "config/config.toml"), 'timeout_commit = ""', 'timeout_commit = "100ms"');
  return { home, ...(await startNode(home)) };
}

const recording = (kind, name) => readConformanceJson("rpc/v0.38", kind, `${name}.json`);

/** The recorded node was a pre-release, with an application and channels of its own. */
function adjust(name, result) {
  if (name === "block_results_at_height_10") result.app_hash = "a release keeps the hash";
  if (name === "abci_info") result.response.version = "1";
  if (name === "status") result.node_info.channels = "2021";
  for (const key of ["creator", "index_key", "noindex_key"]) delete result?.events?.[`app.${key}`];
}

test("each recorded request gets an answer of the recorded shape", async ({ skip }) => {
  skip(!hasConformanceData, "CONFORMANCE_DATA is not there");
  const { url } = await briskNode();
  const unasked = new Set(readdirSync(conformancePath("rpc/v0.38/request")));
  function request(name) {
    unasked.delete(`${name}.json`);
    return recording("request", name);
  }
  function expectShape(name, { status: _, ...answer }) {
    const recorded = recording("response", name);
    adjust(name, recorded.result);
    expect.soft(shapeOf(answer), name).toEqual(shapeOf(recorded));
    expect.soft(answer.error?.code, name).toBe(recorded.error?.code);
    expect.soft(answer.result?.hash, name).toBe(recorded.result?.hash);
  }
  const check = async (name) => expectShape(name, await post(url, request(name)));

  await reach(url, 11);
  const [blocks, txs] = [await openSocket(url), await openSocket(url)];
  expectShape("subscribe_malformed", await blocks.ask(request("subscribe_malformed")));
  // Only one of the two acknowledgements was recorded.
  expectShape("subscribe_txs", await blocks.ask(request("subscribe_newblock")));
  for (const n of [0, 1, 2]) expectShape(`subscribe_newblock_${n}`, await blocks.next());
  await check("block_search");
  expectShape("subscribe_txs", await txs.ask(request("subscribe_txs")));
  for (const n of [0, 1, 2]) {
    await check(`subscribe_txs_broadcast_tx_${n}`);
    expectShape(`subscribe_txs_${n}`, await txs.next());
  }
  // Each alone in its block, as when they were recorded.
  for (const mode of ["async", "sync", "commit"]) {
    await check(`broadcast_tx_${mode}`);
    await txs.next();
  }

  const hash = Buffer.from(await hashAt(url, 10), "hex").toString("base64");
  expectShape("block_by_hash", await post(url, { ...request("block_by_hash"), params: { hash } }));
  // It was recorded between two heights, before any vote.
  const isVoteless = ({ result }) => !/Vote\{|_hash":"\w/.test(JSON.stringify(result));
  const between = await eventually(async () =>
    [await post(url, request("consensus_state"))].find(isVoteless),
  );
  expectShape("consensus_state", between);
  for (const file of unasked) await check(file.replace(".json", ""));
});

/** Notes which of the client's methods are called. */
function watched(client, unused: Set<string>) {
  return new Proxy(client, {
    get(target, name) {
      unused.delete(name);
      return target[name].bind(target);
    },
  });
}

function collect(stream) {
  const events = [];
  let failure: unknown;
  const subscription = stream.subscribe({
    next: (event) => events.push(event),
    error: (error) => {
      failure = error;
    },
  });
  async function find(isWanted) {
    const event = await eventually(() => failure ?? events.find(isWanted));
    if (failure) throw failure;
    return event;
  }
  return { find, subscription };
}

async function useEveryCall(client, home, key) {
  const [first, second, third] = ["1", "2", "3"].map((value) => utf8(`${key}=${value}`));
  const hash = sha256(third);
  expect(await client.broadcastTxAsync({ tx: first })).toMatchObject({ hash: sha256(first) });
  expect(await client.broadcastTxSync({ tx: second })).toMatchObject({ code: 0 });
  expect(await client.broadcastTxSync({ tx: utf8(key) })).toMatchObject({ code: 2 });
  const committed = await client.broadcastTxCommit({ tx: third });
  const events = [{ type: "app", attributes: [{ key: "key", value: key }] }];
  expect(committed).toMatchObject({ hash, checkTx: { gasWanted: 1n }, txResult: { events } });
  const { height } = committed;

  expect(await client.health()).toBeNull();
  expect((await client.status()).syncInfo.latestBlockHeight).toBeGreaterThanOrEqual(height);
  expect((await client.abciInfo()).data).toBe("kvstore");
  const answer = await client.abciQuery({ path: "/store", data: utf8(key), height, prove: true });
  expect(answer).toMatchObject({ value: utf8("3"), height, proof: { ops: [{ key: utf8(key) }] } });
  // The mempool hears of a block after the replica has it.
  await eventually(async () => (await client.numUnconfirmedTxs()).total === 0);
  expect(await client.numUnconfirmedTxs()).toEqual({ total: 0, totalBytes: 0 });

  const { block, blockId } = await client.block(height);
  expect(block.txs.at(-1)).toEqual(third);
  expect((await client.genesis()).chainId).toBe(block.header.chainId);
  expect((await client.blockResults(height)).results.at(-1)).toMatchObject({ code: 0, events });
  expect((await client.blockchain(height, height)).blockMetas).toMatchObject([{ blockId }]);
  expect((await client.commit(height)).commit.blockId).toEqual(blockId);
  const pubkey = {
    data: Uint8Array.from(readKey(home, "priv_validator_key.json").publicKey.bytes),
  };
  expect((await client.validators({ height, page: 1 })).validators).toMatchObject([{ pubkey }]);
  expect((await client.validatorsAll(height)).validators).toMatchObject([{ pubkey }]);

  const proof = { data: third, rootHash: block.header.dataHash };
  expect(await client.tx({ hash, prove: true })).toMatchObject({ tx: third, height, proof });
  const search = { query: `app.key = '${key}'`, per_page: 2 };
  const page = await client.txSearch({ ...search, page: 2, prove: true });
  expect(page).toMatchObject({ totalCount: 3, txs: [{ hash, proof }] });
  expect((await client.txSearchAll(search)).txs.map(({ tx }) => tx)).toEqual([
    first,
    second,
    third,
  ]);
  const query = `block.height = ${height}`;
  expect(await client.blockSearch({ query })).toEqual({
    totalCount: 1,
    blocks: [{ block, blockId }],
  });
  const { blocks } = await client.blockSearchAll({ query: "block.height <= 3", per_page: 2 });
  expect(blocks.map((each) => each.block.header.height)).toEqual([1, 2, 3]);
  await expect(client.tx({ hash: sha256(hash) })).rejects.toThrow(toHex(sha256(hash)));
}

test.each([
  ["a gateway", (url) => url],
  ["the verifying proxy", startProxy],
])(
  "every method of cosmjs's Comet38Client works at %s, over HTTP and WebSocket",
  async (_, inFrontOf) => {
    const { url: gateway, home } = await briskNode();
    await reach(gateway, 3);
    const url = await inFrontOf(gateway);
    const internals = ["constructor", "doCall", "subscribe"];
    const methods = Object.getOwnPropertyNames(Comet38Client.prototype);
    const unused = new Set(methods.filter((name) => !internals.includes(name)));
    const [http, socket] = [await connectComet(url), await connectComet(url.replace("http", "ws"))];
    onTestFinished(() => socket.disconnect());
    // cosmjs never sends on a socket that opened with no call waiting.
    await socket.health();
    expect([http.constructor, socket.constructor]).toEqual([Comet38Client, Comet38Client]);
    await useEveryCall(http, home, "http");

    const client = watched(socket, unused);
    const txs = collect(client.subscribeTx("app.key = 'ws'"));
    const blocks = collect(client.subscribeNewBlock());
    const headers = collect(client.subscribeNewBlockHeader());
    await headers.find(() => true);
    await useEveryCall(client, home, "ws");
    const { height, result } = await txs.find(
      ({ hash }) => toHex(hash) === toHex(sha256(utf8("ws=3"))),
    );
    expect(result.events).toMatchObject([{ attributes: [{ value: "ws" }] }]);
    const block = await blocks.find(({ header }) => header.height === height);
    expect(block.txs.at(-1)).toEqual(utf8("ws=3"));
    expect(await headers.find((header) => header.height === height)).toEqual(block.header);
    for (const { subscription } of [txs, blocks, headers]) subscription.unsubscribe();
    expect(await client.health()).toBeNull();
    client.disconnect();
    expect([...unused]).toEqual([]);
  },
);

test("dial_peers links two nodes of a chain, and exists only with rpc.unsafe", async () => {
  const [first, second] = [await initHome(), await initHome()];
  const [config, genesis] = ["config/config.toml", "config/genesis.json"];
  copyFileSync(join(first, genesis), join(second, genesis));
  const p2p = `127.0.0.1:${await freePort()}`;
  edit(join(second, config), /(\[p2p\][^[]*?)^laddr = .*/m, `$1laddr = "${p2p}"`);
  edit(join(first, config), "[rpc]", "[rpc]\nunsafe = true");
  const { url } = await startNode(first);
  const joining = startNode(second);
  const peers = [`${nodeIdOf(readKey(second, "node_key.json").publicKey)}@${p2p}`];
  expect((await rpc(url, "dial_peers", { peers, persistent: true })).log).toContain(
    "Dialing peers",
  );
  // It has no block until the link brings one.
  const other = await joining;
  expect((await rpc(url, "net_info")).peers).toMatchObject([{ is_outbound: true }]);
  for (const method of ["dial_peers", "dial_seeds", "unsafe_flush_mempool"]) {
    await expect(rpc(other.url, method)).rejects.toThrow("Method not found");
  }
});
