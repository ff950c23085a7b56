import { serveAbci } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { sha256, toBase64, toHex, utf8 } from "@quorate/crypto";
import { testContext } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { Devnet } from "./support/devnet.ts";
import { openSocket } from "./support/json-rpc.ts";
import { startCometbftChain, startLiar, startProxy } from "./support/light.ts";
import { eventually, hashAt, reach, rpc, txParams } from "./support/rpc.ts";

const hashParam = (tx) => ({ hash: toBase64(sha256(utf8(tx))) });

/** A block with several transactions, and a question about it for each route that proves something. */
async function questionsAt(url) {
  const txs = ["a=1", "b=2", "c=3"];
  await Promise.all(txs.map((tx) => rpc(url, "broadcast_tx_sync", txParams(tx))));
  const heights = [];
  for (const tx of txs)
    heights.push(Number((await eventually(() => rpc(url, "tx", hashParam(tx)))).height));
  const [height, settled] = [String(heights[1]), String(Math.max(...heights))];
  await reach(url, Number(settled) + 2);
  const hash = await hashAt(url, height);
  const query = (key) => ({ data: toHex(utf8(key)), height: settled, prove: true });
  return [
    ["block", { height }],
    ["block_by_hash", { hash: Buffer.from(hash, "hex").toString("base64") }],
    ["header_by_hash", { hash }],
    ["blockchain", { minHeight: String(heights[1] - 1), maxHeight: height }],
    ["block_results", { height }],
    ["consensus_params", { height }],
    ["tx", { ...hashParam("b=2"), prove: true }],
    ["tx_search", { query: `tx.height = ${height}`, prove: true }],
    ["block_search", { query: `block.height = ${height}` }],
    ["abci_query", query("b")],
    ["abci_query", query("bb")],
  ];
}

function pathsIn(value, path = []) {
  if (typeof value !== "object" || value === null) return [path];
  return Object.entries(value).flatMap(([name, field]) => pathsIn(field, [...path, name]));
}

/** Another value of the same form, so that no parser refuses it before a proof does. */
function altered(value) {
  if (typeof value === "number") return value + 1;
  if (typeof value === "boolean") return !value;
  if (value === null) return "AA==";
  if (/^-?\d{1,19}$/.test(value)) return String(BigInt(value) + 1n);
  if (/^\d{4}-/.test(value))
    return String(Number(value.slice(0, 4)) - 1).padStart(4, "0") + value.slice(4);
  return value === "" ? "AB" : (value[0] === "A" ? "B" : "A") + value.slice(1);
}

function alter(result, path) {
  const holder = path.slice(0, -1).reduce((part, name) => part[name], result);
  holder[path.at(-1)] = altered(holder[path.at(-1)]);
}

/** What docs/light-proxy.md lists as passed on without proof, or as not taken from the primary. */
const UNPROVED = [
  /\.(log|info|codespace|events\..*|finalize_block_events)$/,
  /^blockchain\.(last_height|block_metas\.\d+\.(block_size|num_txs))$/,
  /^consensus_params\.consensus_params\.(evidence|validator|version|abci)\./,
  /_search\.total_count$/,
  /^abci_query\.response\.index$/,
  /^commit\.canonical$/,
  /^validators\.count$/,
  /^broadcast_tx_commit\.check_tx\.(data|gas_)/,
  // Compared with the witness's, which is tested apart.
  /\.proposer_priority$/,
];

test("a lying gateway alters each provable field of each route, and every lie is refused", async () => {
  const devnet = await (await Devnet.inTest()).start("--sentries", 0);
  const [gateway, witness] = devnet.gateways;
  const questions = await questionsAt(gateway);
  await reach(gateway, 9);
  const liar = await startLiar(gateway);
  const proxy = await startProxy(liar.url, witness);

  /** Answers `source` with `forged` while the proxy is asked, and gives the proxy's error. */
  async function refusalOf([method, params], forged, source = method) {
    let wasTold = false;
    liar.lie = (called, asked, result) => {
      if (called !== source || (params.height && asked.height !== params.height)) return;
      for (const name of Object.keys(result)) delete result[name];
      Object.assign(result, forged);
      wasTold = true;
    };
    const error = await rpc(proxy, method, params).then(
      () => "believed",
      ({ message }) => message,
    );
    liar.lie = undefined;
    return wasTold ? error : "never told";
  }

  let lies = 0;
  async function lieInEachField(question, source = question[0]) {
    const truth = await rpc(gateway, source, question[1]);
    for (const path of pathsIn(truth)) {
      const name = [source, ...path].join(".");
      if (UNPROVED.some((pattern) => pattern.test(name))) continue;
      const forged = structuredClone(truth);
      alter(forged, path);
      expect
        .soft(await refusalOf(question, forged, source), name)
        .not.toMatch(/^(believed|never told)$/);
      lies++;
    }
  }

  // First, since a header that has once been verified is not asked for again.
  const early = { height: "2" };
  await lieInEachField(["header", early], "commit");
  for (const route of ["commit", "validators"]) await lieInEachField([route, early]);
  const set = await rpc(gateway, "validators", early);
  alter(set, ["validators", 0, "proposer_priority"]);
  expect(await refusalOf(["validators", early], set)).toMatch(/differ on the proposer priorities/);

  for (const question of questions) {
    expect(await rpc(proxy, ...question), question[0]).toEqual({
      ...(await rpc(gateway, ...question)),
      ...(question[0] === "blockchain" && { last_height: expect.any(String) }),
    });
    await lieInEachField(question);
  }
  const receipt = await rpc(proxy, "broadcast_tx_commit", txParams("d=4"));
  await reach(proxy, Number(receipt.height) + 2);
  expect(await rpc(proxy, "abci_query", { data: "64" })).toMatchObject({
    response: { value: "NA==" },
  });
  expect(lies).toBeGreaterThan(300);

  // True answers, but to other questions.
  const asked = Object.fromEntries(questions);
  const otherHash = await hashAt(gateway, 1);
  const others = {
    block: { height: "1" },
    block_by_hash: { hash: Buffer.from(otherHash, "hex").toString("base64") },
    header_by_hash: { hash: otherHash },
    blockchain: { minHeight: "1", maxHeight: "1" },
    block_results: { height: "1" },
    consensus_params: { height: "1" },
    tx: { ...hashParam("a=1"), prove: true },
    tx_search: { query: `tx.height = ${receipt.height}`, prove: true },
    block_search: { query: "block.height = 1" },
    abci_query: { ...asked.abci_query, data: "61" },
  };
  for (const [method, params] of Object.entries(others)) {
    const refusal = await refusalOf([method, asked[method]], await rpc(gateway, method, params));
    expect.soft(refusal).toContain(`the answer of ${liar.url} to ${method} is refused`);
  }
  for (const method of ["tx", "tx_search", "abci_query"]) {
    const bare = await rpc(gateway, method, { ...asked[method], prove: false });
    expect
      .soft(await refusalOf([method, asked[method]], bare))
      .toMatch(/its proof is missing|it has no proof/);
  }
  const page = await rpc(gateway, "tx_search", asked.tx_search);
  expect(
    await refusalOf(["tx_search", asked.tx_search], { ...page, txs: [page.txs[0], page.txs[0]] }),
  ).toMatch(/twice/);

  // Each of these sends a transaction of its own, so the lie is told about the live answer.
  const live = [
    ...[
      "hash",
      "height",
      "check_tx.code",
      "tx_result.code",
      "tx_result.data",
      "tx_result.gas_wanted",
      "tx_result.gas_used",
    ].map((path) => ["broadcast_tx_commit", path]),
    ["broadcast_tx_sync", "hash"],
    ["broadcast_tx_async", "hash"],
    ...["height", "index", "code"].map((path) => ["tx_status", path]),
  ];
  for (const [method, path] of live) {
    liar.lie = (called, _, result) => called === method && alter(result, path.split("."));
    const params = method === "tx_status" ? hashParam("d=4") : txParams(`${method}=${path}`);
    await expect(rpc(proxy, method, params), path).rejects.toThrow(/is refused|must be less than/);
  }

  liar.lie = undefined;
  const socket = await openSocket(proxy);
  await socket.ask({ id: 1, method: "subscribe", params: { query: "tm.event = 'NewBlock'" } });
  expect((await socket.next()).result.data.type).toBe("tendermint/event/NewBlock");
  liar.lie = (method, _, result) => method === "block" && result.block.data.txs.push("AA==");
  expect(await eventually(async () => (await socket.next()).error?.data)).toMatch(
    /canceled.*wrong data hash/,
  );
});

test("the proxy serves a CometBFT chain", async ({ skip }) => {
  const binary = process.env.COMETBFT_BIN;
  skip(!binary, "COMETBFT_BIN is not set");
  // CometBFT's own kvstore gives no proofs.
  const { application, close } = await openApplication("kvstore", testContext().disk);
  const server = await serveAbci(application, { host: "127.0.0.1", port: 0 }, "socket");
  onTestFinished(() => server.close().then(close));
  const { url } = await startCometbftChain(binary, server.address);
  const proxy = await startProxy(url);
  const plain = [
    ["commit", { height: "2" }],
    ["header", { height: "2" }],
    ["validators", { height: "2" }],
    ["genesis"],
    ["genesis_chunked", { chunk: "0" }],
    ["check_tx", txParams("x=y")],
    ["health"],
  ];
  for (const question of [...(await questionsAt(proxy)), ...plain]) {
    const { last_height: _, canonical: __, ...expected } = await rpc(url, ...question);
    expect.soft(await rpc(proxy, ...question), question[0]).toMatchObject(expected);
  }
  for (const method of [
    "abci_info",
    "net_info",
    "consensus_state",
    "dump_consensus_state",
    "unconfirmed_txs",
    "num_unconfirmed_txs",
  ]) {
    expect.soft(Object.keys(await rpc(proxy, method))).toEqual(Object.keys(await rpc(url, method)));
  }
  expect(await rpc(proxy, "broadcast_tx_commit", txParams("d=4"))).toMatchObject({
    tx_result: { code: 0 },
  });
});
