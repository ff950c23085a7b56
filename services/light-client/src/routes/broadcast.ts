import { equalBytes, toBase64, toHex } from "@quorate/crypto";
import {
  codeSchema,
  examined,
  isSameResult,
  LightClientError,
  type Prover,
  readBlock,
  readResults,
  readTx,
  txResultSchema,
} from "@quorate/light";
import type { TxResult } from "@quorate/proto/abci";
import { EMPTY_TX_RESULT, param, type Route, type Routes, route, txResultJson } from "@quorate/rpc";
import { check, field, fromJson, txHash } from "@quorate/types";
import { z } from "zod";
import { Limiter } from "../limiter.ts";

/** Each reads a whole block and its results. */
const MAX_PROVING = 4;
const MAX_WAITING = 256;

const { count, hex, object, ordinal, orElse } = field;
const text = orElse(field.text, "");
const receiptSchema = object({
  code: codeSchema,
  data: hex,
  log: text,
  codespace: text,
  hash: hex,
});
const commitSchema = object({
  check_tx: txResultSchema,
  tx_result: txResultSchema,
  hash: hex,
  height: count,
});
const fateSchema = z.discriminatedUnion("status", [
  object({ status: z.literal("committed"), height: count, index: ordinal, code: codeSchema }),
  object({ status: z.literal(["pending", "dropped", "unknown"]), reason: field.text.optional() }),
]);

const statusSchema = fateSchema.and(object({ fork_height: count.optional() }));

const params = { tx: param.required(param.base64) };

function checkNames(hash: Uint8Array, tx: Uint8Array): void {
  check(equalBytes(hash, txHash(tx)), "it names another transaction");
}

function receiptRoute(prover: Prover, method: string): Route {
  return route({
    params,
    async handle({ tx }) {
      return examined(await prover.ask(method, { tx: toBase64(tx) }), (result) => {
        const receipt = fromJson(receiptSchema, result, "result");
        checkNames(receipt.hash, tx);
        return { ...receipt, data: toHex(receipt.data), hash: toHex(receipt.hash) };
      });
    },
  });
}

/** The results of each copy of the transaction in the block. */
async function resultsOf(prover: Prover, tx: Uint8Array, height: number): Promise<TxResult[]> {
  const { txs } = (await readBlock(prover, height)).block;
  const { txResults } = await readResults(prover, height);
  return txResults.filter((_, index) => txs[index] && equalBytes(txs[index], tx));
}

async function broadcastAndProve(
  prover: Prover,
  tx: Uint8Array,
  proving: Limiter,
): Promise<object> {
  const answer = await prover.ask("broadcast_tx_commit", { tx: toBase64(tx) });
  const { check_tx, tx_result, hash, height } = examined(answer, (result) => {
    const json = fromJson(commitSchema, result, "result");
    checkNames(json.hash, tx);
    check(
      (json.check_tx.code === 0) === json.height > 0,
      "its height contradicts its CheckTx code",
    );
    return json;
  });
  if (height > 0) {
    await prover.blockAfter(height);
    const results = await proving.run(() => resultsOf(prover, tx, height));
    examined(answer, () => {
      check(results.length > 0, `block ${height} does not hold the transaction`);
      check(
        results.some((result) => isSameResult(result, tx_result)),
        "its result is not the block's",
      );
    });
  }
  return {
    check_tx: txResultJson(check_tx),
    tx_result: txResultJson(height > 0 ? tx_result : EMPTY_TX_RESULT),
    hash: toHex(hash),
    height: String(height),
  };
}

export function broadcastRoutes(prover: Prover): Routes {
  const proving = new Limiter(MAX_PROVING, MAX_WAITING);
  return {
    broadcast_tx_async: receiptRoute(prover, "broadcast_tx_async"),
    broadcast_tx_sync: receiptRoute(prover, "broadcast_tx_sync"),
    broadcast_tx_commit: route({
      params,
      handle: ({ tx }) =>
        broadcastAndProve(prover, tx, proving).catch((error: unknown) => {
          if (!(error instanceof LightClientError)) throw error;
          // A client that took an error for a failure might pay twice.
          throw new LightClientError(
            `${error.message}; tx ${toHex(txHash(tx))} may have been committed`,
          );
        }),
    }),
    tx_status: route({
      params: { hash: param.required(param.base64) },
      weight: "heavy",
      async handle({ hash }) {
        const answer = await prover.ask("tx_status", { hash: toBase64(hash) });
        const said = examined(answer, (result) => fromJson(statusSchema, result, "result"));
        const halt = said.fork_height && { fork_height: String(said.fork_height) };
        if (said.status !== "committed") return { ...said, ...(halt || {}) };
        const { height, index, result } = await readTx(prover, hash);
        const isSame = said.height === height && said.index === index && said.code === result.code;
        examined(answer, () => check(isSame, "its place or code is not the proved one"));
        const { codespace, log } = result;
        return { ...said, ...(halt || {}), height: String(height), codespace, log };
      },
    }),
  };
}
