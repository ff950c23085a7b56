export * from "./block.ts";
export * from "./block-id.ts";
export * from "./block-space.ts";
export * from "./commit.ts";
export * from "./decode-block.ts";
export * from "./evidence/age.ts";
export type { AttackEvidence, CommittedHeader } from "./evidence/attack.ts";
export * from "./evidence/attack-guilt.ts";
export {
  type DuplicateVoteEvidence,
  duplicateVoteEvidence,
  isCanonicalDuplicateVote,
  type OffenceScene,
  verifyDuplicateVote,
} from "./evidence/duplicate-vote.ts";
export * from "./evidence/evidence.ts";
export { withFieldLimit } from "./field-limit.ts";
export type { Genesis, GenesisValidator, Recovery } from "./genesis.ts";
export * from "./header.ts";
export * from "./invalid-data.ts";
export * from "./json/block.ts";
export * from "./json/commit.ts";
export { parseJsonFile } from "./json/document.ts";
export * from "./json/evidence.ts";
export * as field from "./json/fields.ts";
export { fromJson, placeOf } from "./json/fields.ts";
export * from "./json/genesis.ts";
export * from "./json/header.ts";
export * from "./json/key-file.ts";
export * from "./json/params.ts";
export * from "./json/shape.ts";
export { asUserFile, type UnknownKey } from "./json/user-file.ts";
export {
  publicKeySchema,
  publicKeyToJson,
  type ValidatorJson,
  validatorSchema,
  validatorToJson,
} from "./json/validator.ts";
export * from "./json/vote.ts";
export * from "./median-time.ts";
export * from "./params.ts";
export * from "./part-set.ts";
export * from "./proposal.ts";
export * from "./public-key.ts";
export * from "./results.ts";
export { isLaterRevision, splitRevision } from "./revision.ts";
export { rotateProposer } from "./rotation.ts";
export * from "./sketch.ts";
export * from "./time.ts";
export * from "./validator-set.ts";
export * from "./validator-updates.ts";
export * from "./verify-commit.ts";
export * from "./vote.ts";
