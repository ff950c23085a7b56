import {
  concatBytes,
  equalBytes,
  joinKeys,
  merkleRootOfHashes,
  sha256,
  sha256Key,
} from "@quorate/crypto";
import { encodeProto } from "@quorate/proto/encode";
import * as pb from "@quorate/proto/types";
import { type BlockId, blockIdFromProto } from "./block-id.ts";
import { type Commit, commitHash, commitToProto, withoutExtensions } from "./commit.ts";
import { type Evidence, evidenceListHash, evidenceToProto } from "./evidence/evidence.ts";
import { type Header, headerFromProto, headerToProto } from "./header.ts";
import { check } from "./invalid-data.ts";

export interface Block {
  readonly header: Header;
  readonly txs: readonly Uint8Array[];
  readonly evidence: readonly Evidence[];
  readonly lastCommit: Commit;
}

export interface BlockMeta {
  readonly blockId: BlockId;
  readonly blockSize: number;
  readonly header: Header;
  readonly numTxs: number;
}

export const txHash: (tx: Uint8Array) => Uint8Array = sha256;

/** The hash as a map key. */
export const txKey: (tx: Uint8Array) => string = sha256Key;

/** End to end. */
export function hashTxs(txs: readonly Uint8Array[]): Uint8Array {
  return joinKeys(txs.map(txKey));
}

export function dataHash(txHashes: readonly Uint8Array[]): Uint8Array {
  return merkleRootOfHashes(concatBytes(txHashes));
}

export function encodeBlock(block: Block): Uint8Array {
  return encodeProto(pb.Block, {
    header: headerToProto(block.header),
    data: { txs: [...block.txs] },
    evidence: { evidence: block.evidence.map(evidenceToProto) },
    lastCommit: commitToProto(withoutExtensions(block.lastCommit)),
  });
}

/** Throws unless the header's hashes cover the block's body. */
export function checkBlockBody(
  { header, txs, evidence, lastCommit }: Block,
  txHashes: Uint8Array = hashTxs(txs),
): void {
  check(equalBytes(header.dataHash, merkleRootOfHashes(txHashes)), "wrong data hash");
  check(equalBytes(header.lastCommitHash, commitHash(lastCommit)), "wrong last commit hash");
  check(equalBytes(header.evidenceHash, evidenceListHash(evidence)), "wrong evidence hash");
}

export function blockMetaToProto(meta: BlockMeta): pb.BlockMeta {
  return { ...meta, header: headerToProto(meta.header) };
}

export function blockMetaFromProto(proto: pb.BlockMeta): BlockMeta {
  const blockId = blockIdFromProto(proto.blockId);
  return { ...proto, blockId, header: headerFromProto(proto.header) };
}
