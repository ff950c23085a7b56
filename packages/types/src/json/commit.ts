import { NO_BYTES, toHex } from "@quorate/crypto";
import * as z from "zod";
import {
  BlockIdFlag,
  type Commit,
  type CommitSig,
  checkCommit,
  checkCommitSig,
  MAX_VALIDATORS,
  type SignedHeader,
} from "../commit.ts";
import { formatTime, ZERO_TIME } from "../time.ts";
import {
  base64,
  base64OrNull,
  checked,
  count,
  expecting,
  hex,
  list,
  object,
  ordinal,
  orElse,
  time,
} from "./fields.ts";
import {
  type BlockIdJson,
  blockIdSchema,
  blockIdToJson,
  type HeaderJson,
  headerSchema,
  headerToJson,
} from "./header.ts";

export interface CommitJson {
  height: string;
  round: number;
  block_id: BlockIdJson;
  signatures: {
    block_id_flag: number;
    validator_address: string;
    timestamp: string;
    signature: string | null;
  }[];
}

export interface SignedHeaderJson {
  header: HeaderJson;
  commit: CommitJson;
}

/** Leaves extensions out. */
export function commitToJson(commit: Commit): CommitJson {
  return {
    height: String(commit.height),
    round: commit.round,
    block_id: blockIdToJson(commit.blockId),
    signatures: commit.signatures.map((sig) => ({
      block_id_flag: sig.flag,
      validator_address: toHex(sig.validatorAddress),
      timestamp: formatTime(sig.timestamp),
      signature: base64OrNull(sig.signature),
    })),
  };
}

export function signedHeaderToJson({ header, commit }: SignedHeader): SignedHeaderJson {
  return { header: headerToJson(header), commit: commitToJson(commit) };
}

const commitSigSchema: z.ZodType<CommitSig> = object({
  block_id_flag: z.literal(
    [BlockIdFlag.ABSENT, BlockIdFlag.COMMIT, BlockIdFlag.NIL],
    expecting("1 (absent), 2 (for the block) or 3 (nil)"),
  ),
  validator_address: hex,
  timestamp: orElse(time, ZERO_TIME),
  signature: base64,
}).transform(
  checked((json) => {
    // tendermint-rs dates an absent validator's slot 1970, where Go writes the year 1.
    const isUndated = json.block_id_flag === BlockIdFlag.ABSENT && json.timestamp === 0n;
    const sig: CommitSig = {
      flag: json.block_id_flag,
      validatorAddress: json.validator_address,
      timestamp: isUndated ? ZERO_TIME : json.timestamp,
      signature: json.signature,
      extension: NO_BYTES,
      extensionSignature: NO_BYTES,
    };
    checkCommitSig(sig);
    return sig;
  }),
);

export const commitSchema: z.ZodType<Commit> = object(
  {
    height: count,
    round: ordinal,
    block_id: blockIdSchema,
    signatures: list(commitSigSchema, MAX_VALIDATORS),
  },
  ["hash", "bit_array"],
).transform(
  checked(({ height, round, block_id: blockId, signatures }) => {
    const commit: Commit = { height, round, blockId, signatures };
    checkCommit(commit);
    return commit;
  }),
);

/** Checks each half by itself, and not that the commit is for the header. */
export const signedHeaderSchema: z.ZodType<SignedHeader> = object({
  header: headerSchema,
  commit: commitSchema,
});
