// A block's lists are read here item by item. The generated decoder builds a whole list before
// anything is checked, and a list of empty items takes hundreds of times its size in memory.
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { NO_BYTES } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import type { Block } from "./block.ts";
import { type Commit, commitFromProto, MAX_VALIDATORS } from "./commit.ts";
import { type Evidence, evidenceFromProto } from "./evidence/evidence.ts";
import { withFieldLimit } from "./field-limit.ts";
import { headerFromProto } from "./header.ts";
import { check, decodeProto, required } from "./invalid-data.ts";

/**
 * CometBFT has no such limit. Each transaction takes hundreds of bytes of memory however short it
 * is, so without one a proposer could exhaust every node with a block of one-byte transactions.
 */
export const MAX_BLOCK_TXS = 250_000;

/** The field numbers of `Block`, `Data`, `EvidenceList` and `Commit`. */
const BLOCK = { header: 1, data: 2, evidence: 3, lastCommit: 4 };
const TX_ITEM = 1;
const EVIDENCE_ITEM = 1;
const COMMIT = { height: 1, round: 2, blockId: 3, signature: 4 };

/** An attack lists each validator three times, in under 20 fields. */
const EVIDENCE = withFieldLimit(pb.Evidence, 25 * MAX_VALIDATORS);

/** A message's varint and length-delimited fields, in order. No other kind is in a block. */
function* fieldsOf(bytes: Uint8Array): Generator<[number, bigint | Uint8Array]> {
  const reader = new BinaryReader(bytes);
  while (reader.pos < reader.len) {
    const [field, wireType] = reader.tag();
    if (wireType === WireType.LengthDelimited) yield [field, reader.bytes()];
    else if (wireType === WireType.Varint) yield [field, BigInt(reader.int64())];
    else reader.skip(wireType, field);
  }
}

/** Without `fieldsOf`, whose pairs would cost more than the reading. */
function readTxs(bytes: Uint8Array): Uint8Array[] {
  const txs: Uint8Array[] = [];
  const reader = new BinaryReader(bytes);
  while (reader.pos < reader.len) {
    const [field, wireType] = reader.tag();
    if (field !== TX_ITEM || wireType !== WireType.LengthDelimited) reader.skip(wireType, field);
    else check(txs.push(reader.bytes()) <= MAX_BLOCK_TXS, "the block has too many transactions");
  }
  return txs;
}

function readEvidence(bytes: Uint8Array): Evidence[] {
  const list: Evidence[] = [];
  for (const [field, value] of fieldsOf(bytes)) {
    if (field !== EVIDENCE_ITEM || typeof value === "bigint") continue;
    list.push(evidenceFromProto(EVIDENCE.decode(value)));
  }
  return list;
}

function readCommit(bytes: Uint8Array): Commit {
  const commit: pb.Commit = { height: 0, round: 0, blockId: undefined, signatures: [] };
  for (const [field, value] of fieldsOf(bytes)) {
    if (typeof value === "bigint") {
      if (field === COMMIT.height) commit.height = Number(value);
      if (field === COMMIT.round) commit.round = Number(BigInt.asIntN(32, value));
    } else if (field === COMMIT.blockId) {
      commit.blockId = pb.BlockId.decode(value);
    } else if (field === COMMIT.signature) {
      check(commit.signatures.length < MAX_VALIDATORS, "commit has too many signatures");
      const sig = pb.CommitSig.decode(value);
      commit.signatures.push({ ...sig, extension: NO_BYTES, extensionSignature: NO_BYTES });
    }
  }
  return commitFromProto(commit);
}

function readBlock(bytes: Uint8Array): Block {
  const sections: (Uint8Array | undefined)[] = [];
  for (const [field, value] of fieldsOf(bytes)) {
    if (field <= BLOCK.lastCommit && typeof value !== "bigint") sections[field] = value;
  }
  return {
    header: headerFromProto(pb.Header.decode(required(sections[BLOCK.header], "header"))),
    lastCommit: readCommit(required(sections[BLOCK.lastCommit], "last commit")),
    evidence: readEvidence(sections[BLOCK.evidence] ?? NO_BYTES),
    txs: readTxs(sections[BLOCK.data] ?? NO_BYTES),
  };
}

/** Checks each field's form, but no hash. The transactions are views of `bytes`. */
export function decodeBlock(bytes: Uint8Array): Block {
  return decodeProto({ decode: readBlock }, bytes, "block");
}
