import { z } from "zod";
import { checkEvidence, type Evidence } from "../evidence.ts";
import { required } from "../invalid-data.ts";
import { formatTime } from "../time.ts";
import { checked, expecting, int64, object, time } from "./fields.ts";
import { type VoteJson, voteSchema, voteToJson } from "./vote.ts";

const DUPLICATE_VOTE = "tendermint/DuplicateVoteEvidence";

/** CometBFT v0.38 spells the last three fields in Go's way, and its clients read no other. */
export interface EvidenceJson {
  type: typeof DUPLICATE_VOTE;
  value: {
    vote_a: VoteJson;
    vote_b: VoteJson;
    TotalVotingPower: string;
    ValidatorPower: string;
    Timestamp: string;
  };
}

export function evidenceToJson(evidence: Evidence): EvidenceJson {
  return {
    type: DUPLICATE_VOTE,
    value: {
      vote_a: voteToJson(evidence.voteA),
      vote_b: voteToJson(evidence.voteB),
      TotalVotingPower: String(evidence.totalPower),
      ValidatorPower: String(evidence.validatorPower),
      Timestamp: formatTime(evidence.timestamp),
    },
  };
}

const duplicateVoteSchema: z.ZodType<Evidence> = object({
  vote_a: voteSchema,
  vote_b: voteSchema,
  TotalVotingPower: int64.optional(),
  ValidatorPower: int64.optional(),
  Timestamp: time.optional(),
  // As other releases spell them.
  total_voting_power: int64.optional(),
  validator_power: int64.optional(),
  timestamp: time.optional(),
}).transform(
  checked((json) => {
    const evidence: Evidence = {
      kind: "duplicate-vote",
      voteA: json.vote_a,
      voteB: json.vote_b,
      totalPower: required(json.TotalVotingPower ?? json.total_voting_power, "TotalVotingPower"),
      validatorPower: required(json.ValidatorPower ?? json.validator_power, "ValidatorPower"),
      timestamp: required(json.Timestamp ?? json.timestamp, "Timestamp"),
    };
    checkEvidence(evidence);
    return evidence;
  }),
);

export const evidenceSchema: z.ZodType<Evidence> = object({
  type: z.literal(DUPLICATE_VOTE, expecting(DUPLICATE_VOTE)),
  value: duplicateVoteSchema,
}).transform(({ value }) => value);
