import { concatBytes, NO_BYTES, sha256, toHex, utf8 } from "@quorate/crypto";
import { ResponseFinalizeBlock, TxResult } from "@quorate/proto/abci";
import { parseQuery } from "@quorate/query";
import { systemClock } from "@quorate/runtime";
import { search } from "../src/index.ts";
import { readRows } from "../src/results.ts";
import { Pacer } from "../src/work.ts";

export const pacer = (check = () => {}) => new Pacer(systemClock, check);
export const hashOf = (text: string) => toHex(sha256(utf8(text)));
export const LIMITS = { clock: systemClock, maxCost: 2_000_000, caller: { gone: false } };

/** One event for each composite key and value. */
export function eventsOf(pairs) {
  return pairs.map(([composite, value, index = true]) => {
    const dot = composite.lastIndexOf(".");
    const attributes = [{ key: composite.slice(dot + 1), value, index }];
    return { type: composite.slice(0, dot), attributes };
  });
}

/** Each transaction is `{ name, pairs, code }`. */
export function rowsOf(height: number, txs, blockPairs = []) {
  const txResults = txs.map(({ pairs = [], code = 0 }) => {
    return { ...TxResult.decode(NO_BYTES), code, events: eventsOf(pairs) };
  });
  const fields = {
    ...ResponseFinalizeBlock.decode(NO_BYTES),
    txResults,
    events: eventsOf(blockPairs),
  };
  const response = ResponseFinalizeBlock.encode(fields).finish();
  const txHashes = concatBytes(txs.map(({ name }) => sha256(utf8(name))));
  return pacer().run(readRows(hashOf(`block ${height}`), { height, response, txHashes }));
}

export async function append(index, txs, blockPairs = []) {
  await index.append([await rowsOf(index.lastHeight + 1, txs, blockPairs)], true, pacer());
}

export async function find(index, query: string, options = {}, limits = {}) {
  const view = index.view(index.lastHeight);
  const request = { kind: "tx", query: parseQuery(query), isDescending: false, page: [0, 30] };
  return search(view, { ...request, ...options }, { ...LIMITS, ...limits }).finally(view.release);
}
