import { equalBytes, type MerkleProof, toBase64, verifyMerkleProof } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import { check, field, fromJson, required, resultsHash, txHash } from "@quorate/types";
import { checkSameHash } from "../light-block.ts";
import type { Answer } from "../rpc/provider.ts";
import { examined, LARGE_ANSWER_BYTES, type Prover } from "./prover.ts";
import { txResultSchema } from "./result-schemas.ts";
import { readResults } from "./results.ts";

export interface ProvedTx {
  readonly hash: Uint8Array;
  readonly height: number;
  readonly index: number;
  readonly tx: Uint8Array;
  /** Only its code, data and gas are proved. */
  readonly result: TxResult;
  readonly root: Uint8Array;
  readonly proof: MerkleProof;
}

/** The verified results of a height. */
export type ResultsAt = (height: number) => Promise<readonly TxResult[]>;

const { base64, count, hex, list, object, ordinal, orElse } = field;
/** No block has 2^64 transactions. */
const MAX_AUNTS = 64;
const pathSchema = object({
  total: count,
  index: orElse(count, 0),
  leaf_hash: base64,
  aunts: list(base64, MAX_AUNTS),
});
const answerSchema = object({
  hash: hex,
  height: count,
  index: orElse(ordinal, 0),
  tx: base64,
  tx_result: txResultSchema,
  proof: object({ root_hash: hex, data: base64, proof: pathSchema }).nullish(),
});

export function isSameResult(one: TxResult, other: TxResult): boolean {
  return equalBytes(resultsHash([one]), resultsHash([other]));
}

/** Holds a transaction that was asked for with `prove` to its block and to that block's results. */
export async function verifyTx(
  prover: Prover,
  answer: Answer,
  resultsAt: ResultsAt,
): Promise<ProvedTx> {
  const json = examined(answer, (result) => {
    const read = fromJson(answerSchema, result, "result");
    check(read.height > 0, "it names no height");
    return { ...read, proof: required(read.proof ?? undefined, "its proof") };
  });
  const { hash, height, index, tx, tx_result: result } = json;
  const { leaf_hash: leafHash, ...path } = json.proof.proof;
  const proof = { ...path, leafHash };
  const root = (await prover.block(height)).header.dataHash;
  examined(answer, () => {
    checkSameHash(txHash(tx), hash, "its transaction", "it names");
    const isOfThis = equalBytes(json.proof.data, tx) && equalBytes(json.proof.root_hash, root);
    check(
      isOfThis && verifyMerkleProof(root, hash, proof),
      `its proof does not lead to the data hash of block ${height}`,
    );
  });
  const results = await resultsAt(height);
  return examined(answer, () => {
    // A Merkle root does not fix the number of leaves, and without it a proof fixes no index.
    check(
      proof.total === results.length && proof.index === index,
      "its index is not the proved one",
    );
    check(isSameResult(result, results[index] as TxResult), "its result is not the block's");
    return { hash, height, index, tx, result, root, proof };
  });
}

export async function readTx(
  prover: Prover,
  hash: Uint8Array,
  resultsAt: ResultsAt = async (height) => (await readResults(prover, height)).txResults,
): Promise<ProvedTx> {
  const answer = await prover.ask("tx", { hash: toBase64(hash), prove: true }, LARGE_ANSWER_BYTES);
  const proved = await verifyTx(prover, answer, resultsAt);
  examined(answer, () =>
    checkSameHash(proved.hash, hash, "its transaction", "the question was for"),
  );
  return proved;
}
