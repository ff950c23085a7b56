import { toBase64, toHex } from "@quorate/crypto";
import {
  type ProvedTx,
  type Prover,
  type ResultsAt,
  readResults,
  readTx,
  verifyTx,
} from "@quorate/light";
import { param, type Routes, route, txResultJson } from "@quorate/rpc";
import { RecentJobs } from "../recent-jobs.ts";
import { search, searchParams } from "./search.ts";

function txJson({ hash, height, index, tx, result, root, proof }: ProvedTx, prove = false): object {
  const path = {
    total: String(proof.total),
    index: String(proof.index),
    leaf_hash: toBase64(proof.leafHash),
    aunts: proof.aunts.map((aunt) => toBase64(aunt)),
  };
  return {
    hash: toHex(hash),
    height: String(height),
    index,
    tx_result: txResultJson(result),
    tx: toBase64(tx),
    proof: prove ? { root_hash: toHex(root), data: toBase64(tx), proof: path } : undefined,
  };
}

/** For one page, which lists a block's transactions together. */
function latestResults(prover: Prover): ResultsAt {
  const jobs = new RecentJobs<Awaited<ReturnType<ResultsAt>>>(1);
  return (height) => jobs.get(height, async () => (await readResults(prover, height)).txResults);
}

export function transactionRoutes(prover: Prover): Routes {
  return {
    tx: route({
      params: { hash: param.required(param.base64), prove: param.boolean },
      weight: "heavy",
      handle: async ({ hash, prove }) => txJson(await readTx(prover, hash), prove),
    }),
    tx_search: route({
      params: { query: param.text, prove: param.boolean, ...searchParams },
      weight: "heavy",
      handle(args) {
        const resultsAt = latestResults(prover);
        return search(prover, "tx", args, async (item) => {
          const proved = await verifyTx(prover, item, resultsAt);
          const { hash, height, index } = proved;
          const facts = new Map([
            ["tx.hash", toHex(hash)],
            ["tx.height", String(height)],
          ]);
          return {
            place: `transaction ${index} of block ${height}`,
            facts,
            json: txJson(proved, args.prove),
          };
        });
      },
    }),
  };
}
