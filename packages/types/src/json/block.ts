import { toBase64 } from "@quorate/crypto";
import type { z } from "zod";
import type { Block, BlockMeta } from "../block.ts";
import { type CommitJson, commitSchema, commitToJson } from "./commit.ts";
import { type EvidenceJson, evidenceSchema, evidenceToJson } from "./evidence.ts";
import { base64, list, object } from "./fields.ts";
import {
  type BlockIdJson,
  blockIdToJson,
  type HeaderJson,
  headerSchema,
  headerToJson,
} from "./header.ts";

export interface BlockJson {
  header: HeaderJson;
  data: { txs: string[] };
  evidence: { evidence: EvidenceJson[] };
  last_commit: CommitJson;
}

export interface BlockMetaJson {
  block_id: BlockIdJson;
  block_size: string;
  header: HeaderJson;
  num_txs: string;
}

export function blockToJson(block: Block): BlockJson {
  return {
    header: headerToJson(block.header),
    data: { txs: block.txs.map((tx) => toBase64(tx)) },
    evidence: { evidence: block.evidence.map(evidenceToJson) },
    last_commit: commitToJson(block.lastCommit),
  };
}

export function blockMetaToJson(meta: BlockMeta): BlockMetaJson {
  return {
    block_id: blockIdToJson(meta.blockId),
    block_size: String(meta.blockSize),
    header: headerToJson(meta.header),
    num_txs: String(meta.numTxs),
  };
}

/** Like `decodeBlock`, checks each field's form, but no hash. */
export const blockSchema: z.ZodType<Block> = object({
  header: headerSchema,
  data: object({ txs: list(base64) }),
  evidence: object({ evidence: list(evidenceSchema) }),
  last_commit: commitSchema,
}).transform(({ header, data, evidence, last_commit: lastCommit }) => {
  return { header, txs: data.txs, evidence: evidence.evidence, lastCommit };
});
