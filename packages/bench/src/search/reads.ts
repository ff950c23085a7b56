import { toBase64, toHex } from "@quorate/crypto";
import { txHash } from "@quorate/types";
import { spread } from "../statistics.ts";
import type { Gateway } from "./gateway.ts";
import { BLOCK_TXS, keyOf, txOf } from "./replica.ts";

const PER_PAGE = 100;

export type Figures = Record<string, string>;

/** Throws unless the search finds `total`. */
export async function page(
  gateway: Gateway,
  query: string,
  total: number,
  number = 1,
): Promise<void> {
  const found = await gateway.call("tx_search", { query, page: number, per_page: PER_PAGE });
  if (found.total_count === `${total}` && found.txs?.length === Math.min(total, PER_PAGE)) return;
  throw new Error(`${query} found ${found.total_count} transactions, not ${total}`);
}

async function lookUp(gateway: Gateway, number: number): Promise<void> {
  const hash = txHash(txOf(number));
  const found = await gateway.call("tx", { hash: toBase64(hash) });
  if (found.hash !== toHex(hash)) throw new Error(`the lookup of ${number} found ${found.hash}`);
}

/** The median, after as many calls again to warm up. */
async function timed(calls: number, call: (turn: number) => Promise<void>): Promise<string> {
  const times: number[] = [];
  for (let turn = 0; turn < 2 * calls; turn++) {
    const startMs = performance.now();
    await call(turn);
    times.push(performance.now() - startMs);
  }
  return `${spread(times.slice(calls)).median.toFixed(1)} ms`;
}

export async function timeReads(gateway: Gateway, txs: number): Promise<Figures> {
  // The gateway keeps a block that it has read for a second, which would favour the smaller index.
  // So both sizes use a hundred blocks, spread over the whole chain.
  const blocks = txs / BLOCK_TXS;
  const pick = (turn: number): number =>
    Math.floor((((turn * 37) % 100) * blocks) / 100) * BLOCK_TXS + (turn % (BLOCK_TXS - PER_PAGE));
  const between = (low: number): string =>
    `app.amount >= ${low} AND app.amount < ${low + PER_PAGE}`;
  const middle = txs / PER_PAGE / 2;
  return {
    "`tx`": await timed(200, (turn) => lookUp(gateway, pick(turn))),
    "One key": await timed(200, (turn) => page(gateway, `app.key = '${keyOf(pick(turn))}'`, 1)),
    "One key, and a value that all have": await timed(200, (turn) =>
      page(gateway, `app.action = 'send' AND app.key = '${keyOf(pick(turn))}'`, 1),
    ),
    "100 in a range of numbers": await timed(100, (turn) =>
      page(gateway, between(pick(turn)), PER_PAGE),
    ),
    "100 of all, by `tx.height > 0`": await timed(50, () =>
      page(gateway, "tx.height > 0", txs, middle),
    ),
    "100 of all, by `app.key EXISTS`": await timed(3, () =>
      page(gateway, "app.key EXISTS", txs, middle),
    ),
  };
}
