import { createHash } from "node:crypto";

/** A value as JSON writes it, and as a URL does. */
const value = (json, url = String(json)) => ({ json, url });
const text = (given) => value(given, JSON.stringify(given));
const asHex = (bytes) => `0x${bytes.toString("hex")}`;
export const base64 = (bytes) => value(bytes.toString("base64"), asHex(bytes));
export const hex = (bytes) => value(bytes.toString("hex"), asHex(bytes));
export const tx = (given) => value(Buffer.from(given).toString("base64"), JSON.stringify(given));
export const json = (given) => value(given, JSON.stringify(given));
const ABSENT = value(undefined);

const integers = (...numbers) => [...numbers.map((n) => value(String(n))), ABSENT];
const NO_INTEGERS = ["x", "1.5", "0x01", "9223372036854775808", true, null].map((n) => value(n));
const EXTREMES = ["9223372036854775807", "-9223372036854775808"];
const FLAGS = [value(false), value(true), ABSENT, value("yes"), value(1), value(null)];
const NO_BYTES = [value("!", "bare"), value("abc", "0xabc"), value(true)];
const ORDERS = [...["asc", "desc", "", "up", "ASC"].map(text), ABSENT, value(5)];
const PAGING = {
  page: [...integers(1, 0, -1, 2, 3, 99), value("x")],
  per_page: [...integers(2, 0, -1, 1, 100, 101), value("x")],
};
const BAD_QUERIES = ["", "nonsense", "tx.height >", "a = 'open", "a = 1 AND", "a == 1", "= 1"];

/** Whatever the chain's blocks hold, in order. */
export const COMMITTED = ["a=1", "b=2", "8stake=3", "é <b>=4", "a=5"];
const sha256 = (given) => createHash("sha256").update(given).digest();

/** Each route's parameters with the values to try, the usual one first. */
export function readingRoutes(tip, blockHash) {
  const height = [...integers(2, 1, 3, 0, -1, tip, tip + 1, tip + 2, tip + 3), ...NO_INTEGERS];
  const byHeight = { height };
  const others = [Buffer.alloc(32), Buffer.alloc(3)];
  const queries = (...good) => [...[...good, ...BAD_QUERIES].map(text), ABSENT, value(5)];
  return {
    ...{ health: {}, status: {}, net_info: {}, genesis: {}, abci_info: {} },
    ...{
      num_unconfirmed_txs: {},
      consensus_state: {},
      dump_consensus_state: {},
      unsafe_flush_mempool: {},
    },
    ...{ block: byHeight, header: byHeight, commit: byHeight },
    ...{ block_results: byHeight, consensus_params: byHeight },
    validators: { height, ...PAGING },
    blockchain: {
      minHeight: [...integers(2, 0, -1, 4, 5, tip + 1, ...EXTREMES), value("x")],
      maxHeight: integers(4, 0, -1, 1, 2, tip, tip + 1, ...EXTREMES),
    },
    genesis_chunked: { chunk: [...integers(0, 1, -1), value("x")] },
    block_by_hash: { hash: [...[blockHash, ...others].map(base64), ABSENT, ...NO_BYTES] },
    header_by_hash: { hash: [...[blockHash, ...others].map(hex), ABSENT, ...NO_BYTES] },
    abci_query: {
      path: [text(""), text("/store"), ABSENT, value(5)],
      data: [...["a", "none", ""].map((key) => hex(Buffer.from(key))), ABSENT, ...NO_BYTES],
      height: [...integers(0, 1, tip, tip + 1, -1), value("x")],
      prove: FLAGS,
    },
    check_tx: { tx: [tx("c=d"), tx("nonsense"), tx("=v"), tx("a=1"), tx(""), ...NO_BYTES] },
    unconfirmed_txs: { limit: [...integers(1, 0, -1, 101), value("x")] },
    tx: {
      hash: [...[...COMMITTED.map(sha256), ...others].map(base64), ABSENT, ...NO_BYTES],
      prove: FLAGS,
    },
    tx_search: {
      query: queries(
        ...[
          "tx.height > 0",
          "tx.height >= 5 AND tx.height < 9",
          "tx.height = 3",
          "tx.height = 6",
          "tx.height < 0",
        ],
        ...["app.key = 'a'", "app.key='é <b>'", "app.key CONTAINS 'stake'", "app.key EXISTS"],
        ...["app.key = 'a' AND tx.height > 4", "no.such EXISTS", "app.key = 'A'"],
        `tx.hash = '${sha256("b=2").toString("hex").toUpperCase()}'`,
      ),
      prove: FLAGS,
      ...PAGING,
      order_by: ORDERS,
    },
    block_search: {
      query: queries(
        ...["block.height > 1", "block.height = 3", "block.height <= 4 AND block.height > 2"],
        ...[
          "block.height > 999",
          "no.such = 'x'",
          "load.txs > 0",
          "load.txs = 0 AND block.height < 7",
        ],
      ),
      ...PAGING,
      order_by: ORDERS,
    },
    subscribe: { query: queries("tm.event = 'Tx'", "tm.event='Tx' AND app.key EXISTS") },
    unsubscribe: { query: queries("tm.event = 'Tx'") },
    unsubscribe_all: {},
    broadcast_evidence: { evidence: [ABSENT, json({}), json({ type: "x", value: {} }), value(5)] },
    dial_seeds: { seeds: [json([]), ABSENT, json(["nobody"]), json([5]), json("nobody")] },
    dial_peers: {
      peers: [json([]), ABSENT, json(["nobody"]), json([5])],
      persistent: FLAGS,
      unconditional: [value(false)],
      private: [value(false)],
    },
  };
}

export const WAYS = ["url", "object", "array", "socket"];

/** The usual call of each route, and each call that differs from it in one value, in every way. */
export function* generateRequests(routes) {
  for (const [method, params] of Object.entries(routes)) {
    const usual = Object.fromEntries(Object.entries(params).map(([name, [one]]) => [name, one]));
    const varied = Object.entries(params).flatMap(([name, [, ...values]]) =>
      values.map((other) => ({ ...usual, [name]: other })),
    );
    for (const args of [usual, ...varied]) for (const way of WAYS) yield { way, method, args };
  }
}

export function asPath({ method, args }) {
  const given = Object.entries(args).filter(([, { json }]) => json !== undefined);
  return `${method}?${new URLSearchParams(given.map(([name, { url }]) => [name, url]))}`;
}

export function asCall({ way, method, args }) {
  const entries = Object.entries(args).map(([name, { json }]) => [name, json]);
  const params = way === "array" ? entries.map(([, json]) => json) : Object.fromEntries(entries);
  return { jsonrpc: "2.0", id: 7, method, params };
}
