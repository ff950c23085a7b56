import { Comet38Client, connectComet } from "@cosmjs/tendermint-rpc";
import { sha256, toHex, utf8 } from "@quorate/crypto";
import { ManualClock, testKeys, until } from "@quorate/testkit";
import { genesisToJsonText, publicKeyToProto } from "@quorate/types";
import { describe, expect, test } from "vitest";
import { advanceUntil, gateway, testChain } from "./gateway.ts";
import { txResult } from "./scripted-site.ts";

describe("cosmjs", () => {
  test("picks its 0.38 decoder and reads every route", async () => {
    const { url, script, chain } = await gateway();
    script.commit([], { absent: [1] });
    const events = [{ type: "mint", attributes: [{ key: "é", value: "<b>", index: true }] }];
    const validatorUpdates = [{ pubKey: publicKeyToProto(chain.keys[0].publicKey), power: 7n }];
    script.commit(["a=b"], { response: { events, validatorUpdates } });
    const client = await connectComet(url);
    expect(client).toBeInstanceOf(Comet38Client);

    expect(await client.health()).toBeNull();
    expect((await client.status()).syncInfo.latestBlockHash).toEqual(chain.at(2).blockId.hash);
    expect((await client.genesis()).chainId).toBe(chain.chainId);
    expect((await client.abciInfo()).lastBlockHeight).toBe(2);
    expect((await client.block()).block.txs).toEqual([utf8("a=b")]);
    expect((await client.blockchain()).blockMetas.map(({ numTxs }) => numTxs)).toEqual([1, 0]);
    expect((await client.commit(1)).commit.signatures[1]).toMatchObject({ blockIdFlag: 1 });
    expect((await client.validatorsAll(2)).total).toBe(4);
    expect(await client.numUnconfirmedTxs()).toEqual({ total: 2, totalBytes: 30 });
    expect(await client.blockResults(2)).toMatchObject({
      results: [{ code: 0, log: "2/0" }],
      finalizeBlockEvents: [{ type: "mint", attributes: [{ key: "é", value: "<b>" }] }],
      validatorUpdates: [{ votingPower: 7n, pubkey: { data: chain.keys[0].publicKey.bytes } }],
    });
  });

  test("queries with a proof, and broadcasts", async () => {
    const { url, script } = await gateway();
    const client = await Comet38Client.connect(url);
    const ops = [{ type: "ics23:iavl", key: utf8("k"), data: utf8("proof") }];
    script.queryFields = { value: utf8("v"), proofOps: { ops } };
    const query = { path: "/store", data: utf8("k"), height: 3, prove: true };
    expect(await client.abciQuery(query)).toMatchObject({ value: utf8("v"), proof: { ops } });
    expect(script.queries).toEqual([{ ...query, data: Buffer.from("k") }]);

    const [tx, hash] = [utf8("a=b"), sha256(utf8("a=b"))];
    expect(await client.broadcastTxAsync({ tx })).toMatchObject({ hash });
    expect(await client.broadcastTxSync({ tx })).toMatchObject({ code: 0, hash });
    script.beforeSubmit = () => script.commit(["a=b"]);
    expect(await client.broadcastTxCommit({ tx })).toMatchObject({ height: 1, hash });
  });

  test("decodes the status of a sentry, which shows no validator", async () => {
    const { url, script } = await gateway({ chain: testChain().addBlocks(1) });
    script.statusFields = { validatorKey: undefined, validatorPower: 0n };
    const { validatorInfo, nodeInfo } = await (await Comet38Client.connect(url)).status();
    expect(validatorInfo).toMatchObject({ votingPower: 0n, pubkey: { data: new Uint8Array(32) } });
    expect(nodeInfo.other.get("tx_index")).toBe("on");
    expect(nodeInfo.other.get("rpc_address")).toBe(url.replace("http", "tcp"));
  });
});

test("a transaction is text or hex in a URL and base64 in a body, where a query is hex", async () => {
  const { get, post, script } = await gateway();
  await get('broadcast_tx_sync?tx="abcd"');
  await get("broadcast_tx_sync?tx=0xabcd");
  await post({ id: 1, method: "broadcast_tx_sync", params: { tx: "abcd" } });
  await post({ id: 1, method: "abci_query", params: { data: "abcd" } });
  const sent = script.submits.flatMap(({ txs }) => txs.map((tx) => toHex(tx)));
  expect(sent).toEqual(["61626364", "ABCD", "69B71D"]);
  expect(toHex(script.queries[0].data)).toBe("ABCD");
});

test("heights, powers and gas are strings, and codes, indexes and rounds are numbers", async () => {
  const { get, post, script } = await gateway();
  const txResults = [txResult(), txResult({ code: 7, gasUsed: 2n ** 63n - 1n })];
  script.commit(["a", "b"], { response: { txResults } });
  expect((await get(`tx?hash=0x${toHex(sha256(utf8("b")))}`)).result).toMatchObject({
    height: "1",
    index: 1,
    tx_result: { code: 7, gas_used: "9223372036854775807", gas_wanted: "0" },
  });
  expect((await get("commit")).result.signed_header.commit).toMatchObject({
    height: "1",
    round: 0,
  });
  const batchOfOne = await post([{ id: 1, method: "validators" }]);
  expect(batchOfOne).toHaveLength(1);
  expect(batchOfOne[0].result.validators[0].voting_power).toBe("10");
});

test("an absent validator keeps its slot in a commit", async () => {
  const { get } = await gateway({ chain: testChain().addBlocks(2, { absent: [0] }) });
  const { signed_header, canonical } = (await get("commit?height=1")).result;
  expect(signed_header.commit.signatures[0]).toEqual({
    block_id_flag: 1,
    validator_address: "",
    timestamp: "0001-01-01T00:00:00Z",
    signature: null,
  });
  expect([canonical, (await get("commit")).result.canonical]).toEqual([true, false]);
  expect((await get("header?height=1")).result).toEqual({ header: signed_header.header });
});

test("block results leave out the empty fields that CometBFT leaves out", async () => {
  const { get, script, chain } = await gateway();
  const { publicKey } = chain.keys[0];
  const response = {
    events: [{ type: "bare", attributes: [] }],
    validatorUpdates: [{ pubKey: publicKeyToProto(publicKey), power: 0n }],
    consensusParamUpdates: { block: { maxBytes: 5, maxGas: 0n }, version: { app: 0n } },
  };
  script.commit([], { response });
  const value = { ed25519: Buffer.from(publicKey.bytes).toString("base64") };
  expect((await get("block_results")).result).toEqual({
    height: "1",
    txs_results: null,
    finalize_block_events: [{ type: "bare" }],
    validator_updates: [
      { pub_key: { Sum: { type: "tendermint.crypto.PublicKey_Ed25519", value } } },
    ],
    consensus_param_updates: { block: { max_bytes: "5" }, version: {} },
    app_hash: null,
  });
});

test("validators come in pages of 30, and of 100 at most", async () => {
  const { get, chain } = await gateway({ chain: testChain({ keys: testKeys(105) }) });
  const all = chain.validatorsAt(1).validators.map(({ address }) => toHex(address));
  for (const [query, first, end] of [
    ["", 0, 30],
    ["page=4&per_page=0", 90, 105],
    ["per_page=1000", 0, 100],
    ["page=15&per_page=7", 98, 105],
  ]) {
    const { validators, ...counts } = (await get(`validators?${query}`)).result;
    expect(validators.map(({ address }) => address)).toEqual(all.slice(first, end));
    expect(counts).toEqual({ block_height: "1", count: String(end - first), total: "105" });
  }
  expect((await get("validators?page=5")).error.data).toBe(
    "page should be within [1, 4] range, given 5",
  );
});

test("blockchain gives the highest 20 of the heights that exist, falling", async () => {
  const { get } = await gateway({ chain: testChain({ initialHeight: 11 }).addBlocks(25) });
  const range = async (query: string) => {
    const { result, error } = await get(`blockchain?${query}`);
    const heights = result?.block_metas.map(({ header }) => Number(header.height));
    return error?.data ?? [heights[0], heights.at(-1), result.last_height];
  };
  expect(await range("")).toEqual([35, 16, "35"]);
  expect(await range("minHeight=1&maxHeight=12")).toEqual([12, 11, "35"]);
  expect(await range("minHeight=35&maxHeight=9223372036854775807")).toEqual([35, 35, "35"]);
  expect(await range("maxHeight=10")).toBe("min height 11 can't be greater than max height 10");
  expect(await range("maxHeight=-1")).toBe("heights must be non-negative");
});

test("before the first block, the latest one is empty", async () => {
  const { get } = await gateway();
  expect((await get("status")).result.sync_info).toMatchObject({
    latest_block_hash: "",
    latest_block_height: "0",
    latest_block_time: "1970-01-01T00:00:00Z",
  });
  expect((await get("block")).result).toMatchObject({ block: null, block_id: { hash: "" } });
  expect((await get("header")).result).toEqual({ header: null });
  expect((await get("commit")).result).toBeNull();
  expect((await get("block?height=1")).error.data).toContain("current blockchain height 0");
});

test("net_info lists the replica's peers", async () => {
  const { get, script } = await gateway();
  script.peers = [{ outbound: true, remoteHost: "127.0.0.2" }];
  expect((await get("net_info")).result).toMatchObject({
    n_peers: "1",
    peers: [{ is_outbound: true, remote_ip: "127.0.0.2", node_info: { channels: "202A" } }],
  });
});

test("the application's state in a genesis keeps its digits", async () => {
  const appState = '{"supply":123456789012345678901234567890}';
  const { url } = await gateway({ genesis: { appState: utf8(appState) } });
  expect(await (await fetch(`${url}/genesis`)).text()).toContain(`"app_state":${appState}`);
});

test("a 60 MB genesis is served in chunks", async () => {
  const appState = utf8(JSON.stringify("é".repeat(30_000_000)));
  const { get, chain } = await gateway({ genesis: { appState } });
  expect((await get("genesis")).error.data).toContain("please use the genesis_chunked API");
  const chunks = [];
  for (let chunk = 0; chunk < 4; chunk++) {
    const { data, ...place } = (await get(`genesis_chunked?chunk=${chunk}`)).result;
    expect(place).toEqual({ chunk: String(chunk), total: "4" });
    chunks.push(Buffer.from(data, "base64"));
  }
  const whole = utf8(genesisToJsonText({ ...chain.genesis, appState }));
  expect(sha256(Buffer.concat(chunks))).toEqual(sha256(whole));
  expect((await get("genesis_chunked?chunk=4")).error.data).toContain("4 is invalid");
});

test("reads fail while the replica is away or frozen, and work when it is back", async () => {
  const clock = new ManualClock();
  const { get, script } = await gateway({ clock, chain: testChain().addBlocks(1) });
  script.stopReplica();
  expect((await get("status")).error.data).toContain("the replica is unavailable");
  expect((await get("health")).result).toEqual({});

  script.startReplica();
  script.beforeRead = () => new Promise(() => {});
  const frozen = await advanceUntil(clock, 1000, get("block"));
  expect(frozen.error.data).toContain("the replica did not answer in time");

  script.beforeRead = () => {};
  expect((await get("block")).result.block.header.height).toBe("1");
});

test("it is ready while the chain can be read and is not catching up", async () => {
  const clock = new ManualClock();
  const { script, service } = await gateway({ clock });
  await until(() => service.readiness().ready);
  script.statusFields = { catchingUp: true };
  await clock.advance(1000);
  expect(service.readiness()).toEqual({ ready: false, why: "the replica is catching up" });
  script.stopReplica();
  await clock.advance(1000);
  expect(service.readiness().why).toContain("the replica is unavailable");
  script.statusFields = {};
  script.startReplica();
  await clock.advance(1000);
  expect(service.readiness()).toEqual({ ready: true });
});
