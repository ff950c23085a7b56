import { equalBytes } from "@quorate/crypto";
import type { ResponseFinalizeBlock, ValidatorUpdate } from "@quorate/proto/abci";
import {
  check,
  field,
  followingValidatorSet,
  fromJson,
  MAX_BLOCK_TXS,
  paramsHash,
  publicKeyFromProto,
  resultsHash,
} from "@quorate/types";
import { checkNextValidators, checkSameHash, type LightBlock } from "../light-block.ts";
import { examined, LARGE_ANSWER_BYTES, type Prover } from "./prover.ts";
import {
  eventsSchema,
  paramUpdatesSchema,
  txResultSchema,
  validatorUpdatesSchema,
} from "./result-schemas.ts";

const { base64, count, list, object } = field;
const answerSchema = object({
  height: count,
  txs_results: list(txResultSchema, MAX_BLOCK_TXS),
  finalize_block_events: eventsSchema,
  validator_updates: validatorUpdatesSchema,
  consensus_param_updates: paramUpdatesSchema.nullish(),
  app_hash: base64,
});

/** Updates take effect two heights on, so the next header names the set that they lead to. */
function checkUpdates(updates: readonly ValidatorUpdate[], next: LightBlock): void {
  const changes = updates.map(({ pubKey, power }) => ({
    publicKey: publicKeyFromProto(pubKey),
    power,
  }));
  checkNextValidators(next.header, followingValidatorSet(next.validators, changes));
}

/** Proves each result's code, data and gas, the app hash, and the effect of the updates. */
export async function readResults(prover: Prover, height: number): Promise<ResponseFinalizeBlock> {
  const { header } = await prover.block(height);
  const next = await prover.blockAfter(height);
  const { appHash, consensusHash, lastResultsHash } = next.header;
  const answer = await prover.ask("block_results", { height: `${height}` }, LARGE_ANSWER_BYTES);
  return examined(answer, (result) => {
    const json = fromJson(answerSchema, result, "result");
    check(json.height === height, `it is for height ${json.height}, not ${height}`);
    checkSameHash(
      resultsHash(json.txs_results),
      lastResultsHash,
      "its list of results",
      "the next header names",
    );
    // Older nodes leave it out.
    check(
      json.app_hash.length === 0 || equalBytes(json.app_hash, appHash),
      "its app hash is not the next header's",
    );
    checkUpdates(json.validator_updates, next);
    const block = json.consensus_param_updates?.block;
    check(
      equalBytes(block ? paramsHash({ block }) : header.consensusHash, consensusHash),
      "its updates do not lead to the next header's block limits",
    );
    return {
      events: json.finalize_block_events,
      txResults: json.txs_results,
      validatorUpdates: json.validator_updates,
      consensusParamUpdates: json.consensus_param_updates ?? undefined,
      appHash,
    };
  });
}
