// CometBFT's `priv_validator_state.json`: the last thing that a key signed.
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { fromBase64, NO_BYTES, toBase64, toHex } from "@quorate/crypto";
import { CanonicalProposal, CanonicalVote } from "@quorate/proto/types";
import { parseUserFile } from "@quorate/runtime";
import { type Disk, SECTOR_BYTES } from "@quorate/storage";
import {
  type BlockId,
  blockIdFromProto,
  check,
  decodeProto,
  field,
  fromJson,
  parseJsonFile,
  required,
  timeFromProto,
} from "@quorate/types";
import { z } from "zod";
import { type LastSigned, STEP_NUMBERS, stepNumbered } from "./signer.ts";

export interface SigningRecord extends LastSigned {
  /** Empty in a record that an operator wrote to keep a key above some position. */
  readonly signBytes: Uint8Array;
  readonly signature: Uint8Array;
  readonly timestamp: bigint | undefined;
}

export interface RecordFile {
  /** Undefined for a key that has signed nothing. */
  readonly record: SigningRecord | undefined;
  /** Undefined if the file names none. */
  readonly chainId: string | undefined;
}

/** The record of a key that has signed nothing. */
export const BLANK_SIGNING_RECORD = `${JSON.stringify({ height: "0", round: 0, step: 0 }, null, 2)}\n`;

const recordSchema = z.object({
  // CometBFT's format is the first, and has no such key.
  format_version: z.literal(1, "expected 1; a later release wrote this record").optional(),
  height: z.string().regex(/^\d{1,15}$/, "expected a height in a string"),
  round: field.ordinal,
  step: field.smallInteger(0, 3),
  signature: z.base64().nullish(),
  signbytes: field.hex,
  // Only in a blank record that a recovery began.
  chain_id: field.text.optional(),
});

function readSignBytes(
  signBytes: Uint8Array,
  { height, round, step }: Omit<LastSigned, "blockId">,
): { chainId: string; blockId: BlockId | undefined; timestamp: bigint } {
  const codec = step === "propose" ? CanonicalProposal : CanonicalVote;
  const decode = (bytes: Uint8Array): CanonicalVote =>
    codec.decode(new BinaryReader(bytes).bytes());
  const signed = decodeProto({ decode }, signBytes, "signbytes");
  check(
    signed.height === BigInt(height) && signed.round === BigInt(round),
    "signbytes are of another height or round than the record",
  );
  const blockId = signed.blockId && blockIdFromProto(signed.blockId);
  return { chainId: signed.chainId, blockId, timestamp: timeFromProto(signed.timestamp) };
}

function parseRecordFile(text: string): RecordFile {
  const json = fromJson(recordSchema, parseJsonFile(text), "record");
  const height = Number(json.height);
  const signBytes = json.signbytes;
  const signature = json.signature ? fromBase64(json.signature) : NO_BYTES;
  check(signBytes.length > 0 === signature.length > 0, "signature and signbytes go together");
  if (height === 0 && signBytes.length === 0) return { record: undefined, chainId: json.chain_id };

  // Step 0 comes before the proposal. Taking it for the proposal errs on the side of not signing.
  const position = {
    height,
    round: json.round,
    step: required(stepNumbered(json.step || 1), "step"),
  };
  const { chainId, ...content } =
    signBytes.length > 0
      ? readSignBytes(signBytes, position)
      : { chainId: json.chain_id, blockId: undefined, timestamp: undefined };
  return { record: { ...position, ...content, signBytes, signature }, chainId };
}

/** Undefined for a key that has signed nothing. */
export function parseSigningRecord(text: string): SigningRecord | undefined {
  return parseRecordFile(text).record;
}

/** Undefined when there is no such file. */
export async function readSigningRecord(disk: Disk, path: string): Promise<RecordFile | undefined> {
  const bytes = await disk.read(path);
  return bytes && parseUserFile(disk.locate(path), bytes, parseRecordFile);
}

export function renderSigningRecord(record: SigningRecord): string {
  const json = {
    height: String(record.height),
    round: record.round,
    step: STEP_NUMBERS[record.step],
    signature: toBase64(record.signature),
    signbytes: toHex(record.signBytes),
  };
  // The spaces let the disk replace the record in place.
  return `${JSON.stringify(json).padEnd(SECTOR_BYTES - 1)}\n`;
}
