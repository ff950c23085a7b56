export {
  type Collected,
  type CollectOptions,
  collectJustifications,
  type JustificationSource,
  type SourceReport,
} from "./collect.ts";
export {
  MAX_PROOF_BYTES,
  type Proof,
  type ProofJson,
  parseProof,
  proofSchema,
  proofToJson,
  renderProof,
  verifyProof,
} from "./proof.ts";
export { type Question, questionsOf } from "./questions.ts";
export { type Accused, audit, type MissingPolka, type Verdict } from "./verdict.ts";
