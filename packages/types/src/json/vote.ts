import { toHex } from "@quorate/crypto";
import { SignedMsgType } from "@quorate/proto/types";
import * as z from "zod";
import { formatTime, timeToProto } from "../time.ts";
import { type Vote, voteFromProto, voteToProto } from "../vote.ts";
import {
  base64,
  base64OrNull,
  checked,
  count,
  expecting,
  hex,
  object,
  ordinal,
  time,
} from "./fields.ts";
import { type BlockIdJson, blockIdSchema, blockIdToJson } from "./header.ts";

export interface VoteJson {
  type: number;
  height: string;
  round: number;
  block_id: BlockIdJson;
  timestamp: string;
  validator_address: string;
  validator_index: number;
  signature: string | null;
  extension: string | null;
  extension_signature: string | null;
}

export function voteToJson(vote: Vote): VoteJson {
  return {
    type: voteToProto(vote).type,
    height: String(vote.height),
    round: vote.round,
    block_id: blockIdToJson(vote.blockId),
    timestamp: formatTime(vote.timestamp),
    validator_address: toHex(vote.validatorAddress),
    validator_index: vote.validatorIndex,
    signature: base64OrNull(vote.signature),
    extension: base64OrNull(vote.extension),
    extension_signature: base64OrNull(vote.extensionSignature),
  };
}

export const voteSchema: z.ZodType<Vote> = object({
  type: z.literal(
    [SignedMsgType.PREVOTE, SignedMsgType.PRECOMMIT],
    expecting("1 (prevote) or 2 (precommit)"),
  ),
  height: count,
  round: ordinal,
  block_id: blockIdSchema,
  timestamp: time,
  validator_address: hex,
  validator_index: ordinal,
  signature: base64,
  extension: base64,
  extension_signature: base64,
}).transform(
  checked((json) =>
    voteFromProto({
      type: json.type,
      height: json.height,
      round: json.round,
      blockId: json.block_id,
      timestamp: timeToProto(json.timestamp),
      validatorAddress: json.validator_address,
      validatorIndex: json.validator_index,
      signature: json.signature,
      extension: json.extension,
      extensionSignature: json.extension_signature,
    }),
  ),
);
