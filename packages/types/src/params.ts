import { type KeyType, PUBLIC_KEY_BYTES, sha256 } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { check, required } from "./invalid-data.ts";
import { durationFromProto, durationToProto, SECOND } from "./time.ts";

export const MAX_BLOCK_BYTES = 100 * 1024 * 1024;

export interface ConsensusParams {
  /** Either limit is -1 for none, which for bytes means `MAX_BLOCK_BYTES`. */
  readonly block: { readonly maxBytes: number; readonly maxGas: bigint };
  readonly evidence: {
    readonly maxAgeNumBlocks: bigint;
    readonly maxAgeDuration: bigint;
    readonly maxBytes: number;
  };
  readonly validator: { readonly pubKeyTypes: readonly string[] };
  readonly version: { readonly app: bigint };
  /** Zero for never. */
  readonly abci: { readonly voteExtensionsEnableHeight: bigint };
}

export const DEFAULT_PARAMS: ConsensusParams = {
  block: { maxBytes: 21 * 1024 * 1024, maxGas: -1n },
  evidence: { maxAgeNumBlocks: 100_000n, maxAgeDuration: 48n * 3600n * SECOND, maxBytes: 1 << 20 },
  validator: { pubKeyTypes: ["ed25519"] satisfies KeyType[] },
  version: { app: 0n },
  abci: { voteExtensionsEnableHeight: 0n },
};

export function maxBlockBytes({ block }: ConsensusParams): number {
  return block.maxBytes === -1 ? MAX_BLOCK_BYTES : block.maxBytes;
}

export function extensionsEnabled({ abci }: ConsensusParams, height: number): boolean {
  return abci.voteExtensionsEnableHeight > 0n && abci.voteExtensionsEnableHeight <= height;
}

/** The header's consensus hash. It covers the block limits only. */
export function paramsHash(params: Pick<ConsensusParams, "block">): Uint8Array {
  check(Number.isSafeInteger(params.block.maxBytes), "block.max_bytes is out of range");
  return sha256(pb.BlockParams.encode(params.block).finish());
}

export function checkParams(params: ConsensusParams): void {
  const { block, evidence, validator, abci } = params;
  check(
    block.maxBytes === -1 || (block.maxBytes > 0 && block.maxBytes <= MAX_BLOCK_BYTES),
    `block.max_bytes must be -1, or from 1 to ${MAX_BLOCK_BYTES}`,
  );
  check(block.maxGas >= -1n, "block.max_gas must be -1 or more");
  check(evidence.maxAgeNumBlocks > 0n, "evidence.max_age_num_blocks must be above zero");
  check(evidence.maxAgeDuration > 0n, "evidence.max_age_duration must be above zero");
  check(
    evidence.maxBytes >= 0 && evidence.maxBytes <= maxBlockBytes(params),
    "evidence.max_bytes must be from 0 to block.max_bytes",
  );
  check(
    abci.voteExtensionsEnableHeight >= 0n,
    "abci.vote_extensions_enable_height must not be negative",
  );
  check(
    validator.pubKeyTypes.length > 0 &&
      validator.pubKeyTypes.every((type) => Object.hasOwn(PUBLIC_KEY_BYTES, type)),
    "validator.pub_key_types must list ed25519, secp256k1 or both",
  );
}

export function paramsToProto(params: ConsensusParams): pb.ConsensusParams {
  const { evidence, validator } = params;
  return {
    ...params,
    evidence: { ...evidence, maxAgeDuration: durationToProto(evidence.maxAgeDuration) },
    validator: { pubKeyTypes: [...validator.pubKeyTypes] },
  };
}

/** Each section that the update has replaces the whole of that section. */
export function mergeParams(params: ConsensusParams, update: pb.ConsensusParams): ConsensusParams {
  const { evidence } = update;
  const merged = {
    block: update.block ?? params.block,
    evidence: evidence
      ? { ...evidence, maxAgeDuration: durationFromProto(evidence.maxAgeDuration) }
      : params.evidence,
    validator: update.validator ?? params.validator,
    version: update.version ?? params.version,
    abci: update.abci ?? params.abci,
  };
  checkParams(merged);
  return merged;
}

export function paramsFromProto(proto: pb.ConsensusParams | undefined): ConsensusParams {
  return mergeParams(DEFAULT_PARAMS, required(proto, "consensus parameters"));
}

/** The parameters after the block at `height`, whose execution asked for `update`. */
export function updateParams(
  params: ConsensusParams,
  update: pb.ConsensusParams,
  height: number,
): ConsensusParams {
  const updated = mergeParams(params, update);
  if (updated.abci.voteExtensionsEnableHeight !== params.abci.voteExtensionsEnableHeight) {
    const name = "abci.vote_extensions_enable_height";
    check(!extensionsEnabled(params, height), `${name} cannot change once it is reached`);
    check(!extensionsEnabled(updated, height), `${name} must be above the height ${height}`);
  }
  return updated;
}
