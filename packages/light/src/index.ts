export { readBlock, readMetas, verifyBlock } from "./answers/block.ts";
export { readParams } from "./answers/params.ts";
export { examined, LARGE_ANSWER_BYTES, latestProvable, type Prover } from "./answers/prover.ts";
export { readValue } from "./answers/query.ts";
export { codeSchema, txResultSchema } from "./answers/result-schemas.ts";
export { readResults } from "./answers/results.ts";
export { isSameResult, type ProvedTx, type ResultsAt, readTx, verifyTx } from "./answers/tx.ts";
export type { AttackReport } from "./attack/deliver.ts";
export { reportFork } from "./attack/report.ts";
export { crossCheck } from "./cross-check.ts";
export { pause, withDeadline } from "./deadline.ts";
export {
  ForkError,
  LightClientError,
  ProviderError,
  TrustExpiredError,
  VerificationError,
} from "./errors.ts";
export { lightBlockFromJson, trustedBlockFromJson } from "./json.ts";
export type { LightBlock } from "./light-block.ts";
export { MemoryClient } from "./memory-client.ts";
export { Panel, type Roles } from "./panel.ts";
export { comparePriorities } from "./priorities.ts";
export type { HeaderSource } from "./provider.ts";
export type { RetryOptions } from "./rpc/client.ts";
export { type Answer, RpcProvider } from "./rpc/provider.ts";
export {
  DEFAULT_TRUST,
  isWithinTrustingPeriod,
  requireUnexpired,
  type TrustLevel,
  type TrustOptions,
  type TrustRoot,
} from "./trust.ts";
export { type Step, type Verdict, verifyStep } from "./verifier.ts";
export { type Verified, verifyFromRoot, verifyHeight } from "./verify.ts";
export { type Hop, Walk, type WalkOptions } from "./walk.ts";
export {
  type Witnesses,
  type WitnessReport,
  witnessWarnings,
} from "./witnesses.ts";
