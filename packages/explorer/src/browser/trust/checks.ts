// Each check is of the very answer that the page shows, since a second answer could differ.
import { toBase64, toHex } from "@quorate/crypto";
import {
  type Prover,
  readBlock,
  readResults,
  VerificationError,
  verifyBlock,
} from "@quorate/light";
import { txHash } from "@quorate/types";
import type { BlockAnswer, CommittedTx } from "../rpc/answers.ts";

export async function checkBlock(
  prover: Prover,
  height: number,
  result: BlockAnswer,
): Promise<void> {
  verifyBlock({ provider: "the gateway", method: "block", result }, await prover.block(height));
}

/** By its block and not by the index, which a gateway may lack. */
export async function checkTx(prover: Prover, hash: string, shown: CommittedTx): Promise<void> {
  const height = Number(shown.height);
  const tx = (await readBlock(prover, height)).block.txs[shown.index];
  if (!tx || toBase64(tx) !== shown.tx || toHex(txHash(tx)) !== hash) {
    throw new VerificationError(`block ${height} does not hold this transaction at that index`);
  }
  const proved = (await readResults(prover, height)).txResults[shown.index];
  const { code, data, gas_wanted, gas_used } = shown.tx_result;
  const isSame =
    proved?.code === code &&
    toBase64(proved.data) === (data ?? "") &&
    String(proved.gasWanted) === gas_wanted &&
    String(proved.gasUsed) === gas_used;
  if (!isSame) throw new VerificationError(`block ${height} has another result for it`);
}
