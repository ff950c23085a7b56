import type { z } from "zod";
import { type ConsensusParams, checkParams } from "../params.ts";
import { checked, int64, list, nanoseconds, object, orElse, text, uint64 } from "./fields.ts";

export interface ParamsJson {
  block: { max_bytes: string; max_gas: string };
  evidence: { max_age_num_blocks: string; max_age_duration: string; max_bytes: string };
  validator: { pub_key_types: string[] };
  version: { app: string };
  abci: { vote_extensions_enable_height: string };
}

export function paramsToJson(params: ConsensusParams): ParamsJson {
  const { block, evidence, validator, version, abci } = params;
  return {
    block: { max_bytes: String(block.maxBytes), max_gas: String(block.maxGas) },
    evidence: {
      max_age_num_blocks: String(evidence.maxAgeNumBlocks),
      max_age_duration: String(evidence.maxAgeDuration),
      max_bytes: String(evidence.maxBytes),
    },
    validator: { pub_key_types: [...validator.pubKeyTypes] },
    version: { app: String(version.app) },
    abci: { vote_extensions_enable_height: String(abci.voteExtensionsEnableHeight) },
  };
}

/** As in CometBFT, a field that is left out is zero, not its default. */
export const paramsSchema: z.ZodType<ConsensusParams> = object({
  block: object({ max_bytes: int64, max_gas: orElse(int64, 0n) }, ["time_iota_ms"]),
  evidence: object({
    max_age_num_blocks: int64,
    max_age_duration: nanoseconds,
    max_bytes: orElse(int64, 0n),
  }),
  validator: object({ pub_key_types: list(text) }),
  version: object({ app: uint64.nullish() }).nullish(),
  abci: object({ vote_extensions_enable_height: int64.nullish() }).nullish(),
}).transform(
  checked(({ block, evidence, validator, version, abci }) => {
    const params: ConsensusParams = {
      block: { maxBytes: Number(block.max_bytes), maxGas: block.max_gas },
      evidence: {
        maxAgeNumBlocks: evidence.max_age_num_blocks,
        maxAgeDuration: evidence.max_age_duration,
        maxBytes: Number(evidence.max_bytes),
      },
      validator: { pubKeyTypes: validator.pub_key_types },
      version: { app: version?.app ?? 0n },
      abci: { voteExtensionsEnableHeight: abci?.vote_extensions_enable_height ?? 0n },
    };
    checkParams(params);
    return params;
  }),
);
