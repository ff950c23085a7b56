import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { ADDRESS_BYTES, merkleRoot, NO_BYTES, utf8 } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { type BlockId, blockIdFromProto, checkBlockId, checkHash } from "./block-id.ts";
import { check, checkLength, required } from "./invalid-data.ts";
import { timeFromProto, timeToProto } from "./time.ts";

/** What Quorate is compatible with, and reports to clients and applications. */
export const PROTOCOL = { block: 11n, p2p: 8n, abci: "2.0.0", cometbft: "0.38.25" } as const;

export const MAX_CHAIN_ID_BYTES = 50;

export interface Header {
  readonly version: { readonly block: bigint; readonly app: bigint };
  readonly chainId: string;
  readonly height: number;
  readonly time: bigint;
  readonly lastBlockId: BlockId;
  readonly lastCommitHash: Uint8Array;
  readonly dataHash: Uint8Array;
  readonly validatorsHash: Uint8Array;
  readonly nextValidatorsHash: Uint8Array;
  readonly consensusHash: Uint8Array;
  /** The application's state after the block before this one. */
  readonly appHash: Uint8Array;
  readonly lastResultsHash: Uint8Array;
  readonly evidenceHash: Uint8Array;
  readonly proposerAddress: Uint8Array;
}

/** The rules that need nothing but the header. */
export function checkHeader(header: Header): void {
  const { block } = header.version;
  check(block === PROTOCOL.block, `block protocol is ${block}, expected ${PROTOCOL.block}`);
  check(
    utf8(header.chainId).length <= MAX_CHAIN_ID_BYTES,
    `chain id is longer than ${MAX_CHAIN_ID_BYTES} bytes`,
  );
  check(Number.isSafeInteger(header.height) && header.height > 0, "height is not positive");
  checkBlockId(header.lastBlockId);
  checkHash(header.lastCommitHash, "last commit hash");
  checkHash(header.dataHash, "data hash");
  checkHash(header.validatorsHash, "validators hash");
  checkHash(header.nextValidatorsHash, "next validators hash");
  checkHash(header.consensusHash, "consensus hash");
  checkHash(header.lastResultsHash, "last results hash");
  checkHash(header.evidenceHash, "evidence hash");
  checkLength(header.proposerAddress, ADDRESS_BYTES, "proposer address");
}

export function headerToProto(header: Header): pb.Header {
  return { ...header, time: timeToProto(header.time) };
}

export function headerFromProto(proto: pb.Header | undefined): Header {
  const fields = required(proto, "header");
  const header = {
    ...fields,
    version: required(fields.version, "header version"),
    time: timeFromProto(fields.time),
    lastBlockId: blockIdFromProto(fields.lastBlockId),
  };
  checkHeader(header);
  return header;
}

// A scalar is hashed as a message that holds it in field 1.
const VARINT_FIELD_1 = 0x08;
const BYTES_FIELD_1 = 0x0a;

function wrapBytes(bytes: Uint8Array): Uint8Array {
  if (bytes.length === 0) return NO_BYTES;
  return new BinaryWriter().uint32(BYTES_FIELD_1).bytes(bytes).finish();
}

function wrapInteger(value: number): Uint8Array {
  if (value === 0) return NO_BYTES;
  return new BinaryWriter().uint32(VARINT_FIELD_1).int64(value).finish();
}

/** The block's hash: the Merkle root of the header's fields. */
export function headerHash(header: Header): Uint8Array {
  return merkleRoot([
    pb.Version.encode(header.version).finish(),
    wrapBytes(utf8(header.chainId)),
    wrapInteger(header.height),
    pb.Timestamp.encode(timeToProto(header.time)).finish(),
    pb.BlockId.encode(header.lastBlockId).finish(),
    wrapBytes(header.lastCommitHash),
    wrapBytes(header.dataHash),
    wrapBytes(header.validatorsHash),
    wrapBytes(header.nextValidatorsHash),
    wrapBytes(header.consensusHash),
    wrapBytes(header.appHash),
    wrapBytes(header.lastResultsHash),
    wrapBytes(header.evidenceHash),
    wrapBytes(header.proposerAddress),
  ]);
}
