import { toHex } from "@quorate/crypto";
import type { z } from "zod";
import { type BlockId, blockIdFromProto, ZERO_BLOCK_ID } from "../block-id.ts";
import { checkHeader, type Header } from "../header.ts";
import { formatTime } from "../time.ts";
import { checked, count, hex, object, orElse, smallInteger, text, time, uint64 } from "./fields.ts";

export interface BlockIdJson {
  hash: string;
  parts: { total: number; hash: string };
}

export interface HeaderJson {
  version: { block: string; app?: string };
  chain_id: string;
  height: string;
  time: string;
  last_block_id: BlockIdJson;
  last_commit_hash: string;
  data_hash: string;
  validators_hash: string;
  next_validators_hash: string;
  consensus_hash: string;
  app_hash: string;
  last_results_hash: string;
  evidence_hash: string;
  proposer_address: string;
}

/** Undefined stands for nil. */
export function blockIdToJson({ hash, parts }: BlockId = ZERO_BLOCK_ID): BlockIdJson {
  return { hash: toHex(hash), parts: { total: parts.total, hash: toHex(parts.hash) } };
}

export function headerToJson(header: Header): HeaderJson {
  const { block, app } = header.version;
  return {
    version: app === 0n ? { block: String(block) } : { block: String(block), app: String(app) },
    chain_id: header.chainId,
    height: String(header.height),
    time: formatTime(header.time),
    last_block_id: blockIdToJson(header.lastBlockId),
    last_commit_hash: toHex(header.lastCommitHash),
    data_hash: toHex(header.dataHash),
    validators_hash: toHex(header.validatorsHash),
    next_validators_hash: toHex(header.nextValidatorsHash),
    consensus_hash: toHex(header.consensusHash),
    app_hash: toHex(header.appHash),
    last_results_hash: toHex(header.lastResultsHash),
    evidence_hash: toHex(header.evidenceHash),
    proposer_address: toHex(header.proposerAddress),
  };
}

const partsSchema = object({ total: orElse(smallInteger(0, 2 ** 32 - 1), 0), hash: hex }).nullish();

/** Null gives the zero id. `part_set_header` is protobuf's name for `parts`. */
export const blockIdSchema: z.ZodType<BlockId> = orElse(
  object({ hash: hex, parts: partsSchema, part_set_header: partsSchema }).transform(
    checked(({ hash, parts, part_set_header }) =>
      blockIdFromProto({ hash, parts: parts ?? part_set_header ?? undefined }),
    ),
  ),
  ZERO_BLOCK_ID,
);

export const headerSchema: z.ZodType<Header> = object({
  version: object({ block: uint64, app: orElse(uint64, 0n) }),
  chain_id: text,
  height: count,
  time,
  last_block_id: blockIdSchema,
  last_commit_hash: hex,
  data_hash: hex,
  validators_hash: hex,
  next_validators_hash: hex,
  consensus_hash: hex,
  app_hash: hex,
  last_results_hash: hex,
  evidence_hash: hex,
  proposer_address: hex,
}).transform(
  checked((json) => {
    const header: Header = {
      version: json.version,
      chainId: json.chain_id,
      height: json.height,
      time: json.time,
      lastBlockId: json.last_block_id,
      lastCommitHash: json.last_commit_hash,
      dataHash: json.data_hash,
      validatorsHash: json.validators_hash,
      nextValidatorsHash: json.next_validators_hash,
      consensusHash: json.consensus_hash,
      appHash: json.app_hash,
      lastResultsHash: json.last_results_hash,
      evidenceHash: json.evidence_hash,
      proposerAddress: json.proposer_address,
    };
    checkHeader(header);
    return header;
  }),
);
