// CometBFT v0.38 spells most of these fields in Go's way, and its clients read no other.
import * as z from "zod";
import { MAX_VALIDATORS } from "../commit.ts";
import { type AttackEvidence, readAttack } from "../evidence/attack.ts";
import { checkVoteOrder, type DuplicateVoteEvidence } from "../evidence/duplicate-vote.ts";
import type { Evidence } from "../evidence/evidence.ts";
import { required } from "../invalid-data.ts";
import { formatTime } from "../time.ts";
import { type SignedHeaderJson, signedHeaderSchema, signedHeaderToJson } from "./commit.ts";
import { checked, count, expecting, int64, list, object, time } from "./fields.ts";
import { type ValidatorJson, validatorSchema, validatorToJson } from "./validator.ts";
import { type VoteJson, voteSchema, voteToJson } from "./vote.ts";

const DUPLICATE_VOTE = "tendermint/DuplicateVoteEvidence";
const ATTACK = "tendermint/LightClientAttackEvidence";

interface DuplicateVoteJson {
  vote_a: VoteJson;
  vote_b: VoteJson;
  TotalVotingPower: string;
  ValidatorPower: string;
  Timestamp: string;
}

interface AttackJson {
  ConflictingBlock: {
    signed_header: SignedHeaderJson;
    validator_set: { validators: ValidatorJson[]; proposer: ValidatorJson };
  };
  CommonHeight: string;
  ByzantineValidators: ValidatorJson[] | null;
  TotalVotingPower: string;
  Timestamp: string;
}

export type EvidenceJson =
  | { type: typeof DUPLICATE_VOTE; value: DuplicateVoteJson }
  | { type: typeof ATTACK; value: AttackJson };

function duplicateVoteToJson(evidence: DuplicateVoteEvidence): DuplicateVoteJson {
  return {
    vote_a: voteToJson(evidence.voteA),
    vote_b: voteToJson(evidence.voteB),
    TotalVotingPower: String(evidence.totalPower),
    ValidatorPower: String(evidence.validatorPower),
    Timestamp: formatTime(evidence.timestamp),
  };
}

function attackToJson({ conflicting, proposer, guilty, ...rest }: AttackEvidence): AttackJson {
  const validators = conflicting.validators.validators.map(validatorToJson);
  return {
    ConflictingBlock: {
      signed_header: signedHeaderToJson(conflicting),
      validator_set: { validators, proposer: validatorToJson(proposer) },
    },
    CommonHeight: String(rest.commonHeight),
    // CometBFT refuses evidence of amnesia with an empty list.
    ByzantineValidators: guilty.length > 0 ? guilty.map(validatorToJson) : null,
    TotalVotingPower: String(rest.totalPower),
    Timestamp: formatTime(rest.timestamp),
  };
}

export function evidenceToJson(evidence: Evidence): EvidenceJson {
  return evidence.kind === "duplicate-vote"
    ? { type: DUPLICATE_VOTE, value: duplicateVoteToJson(evidence) }
    : { type: ATTACK, value: attackToJson(evidence) };
}

const duplicateVoteSchema: z.ZodType<DuplicateVoteEvidence> = object({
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
    const evidence: DuplicateVoteEvidence = {
      kind: "duplicate-vote",
      voteA: json.vote_a,
      voteB: json.vote_b,
      totalPower: required(json.TotalVotingPower ?? json.total_voting_power, "TotalVotingPower"),
      validatorPower: required(json.ValidatorPower ?? json.validator_power, "ValidatorPower"),
      timestamp: required(json.Timestamp ?? json.timestamp, "Timestamp"),
    };
    checkVoteOrder(evidence);
    return evidence;
  }),
);

const validatorList = list(validatorSchema, MAX_VALIDATORS);
const conflictingSchema = object({
  signed_header: signedHeaderSchema,
  validator_set: object({ validators: validatorList, proposer: validatorSchema }),
});

const attackSchema: z.ZodType<AttackEvidence> = object({
  ConflictingBlock: conflictingSchema.optional(),
  CommonHeight: count.optional(),
  ByzantineValidators: validatorList,
  TotalVotingPower: int64.optional(),
  Timestamp: time.optional(),
  // As other releases spell them.
  conflicting_block: conflictingSchema.optional(),
  common_height: count.optional(),
  byzantine_validators: validatorList,
  total_voting_power: int64.optional(),
  timestamp: time.optional(),
}).transform(
  checked((json) => {
    const block = required(json.ConflictingBlock ?? json.conflicting_block, "ConflictingBlock");
    return readAttack({
      signed: block.signed_header,
      ...block.validator_set,
      commonHeight: required(json.CommonHeight ?? json.common_height, "CommonHeight"),
      guilty: json.ConflictingBlock ? json.ByzantineValidators : json.byzantine_validators,
      totalPower: required(json.TotalVotingPower ?? json.total_voting_power, "TotalVotingPower"),
      timestamp: required(json.Timestamp ?? json.timestamp, "Timestamp"),
    });
  }),
);

export const evidenceSchema: z.ZodType<Evidence> = z
  .discriminatedUnion(
    "type",
    [
      object({ type: z.literal(DUPLICATE_VOTE), value: duplicateVoteSchema }),
      object({ type: z.literal(ATTACK), value: attackSchema }),
    ],
    expecting(`${DUPLICATE_VOTE} or ${ATTACK}`),
  )
  .transform(({ value }) => value);
