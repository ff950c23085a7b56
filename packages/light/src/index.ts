export { withDeadline } from "./deadline.ts";
export {
  ForkError,
  LightClientError,
  ProviderError,
  TrustExpiredError,
  VerificationError,
} from "./errors.ts";
export { lightBlockFromJson, trustedBlockFromJson } from "./json.ts";
export type { LightBlock } from "./light-block.ts";
export type { HeaderSource, Provider } from "./provider.ts";
export { RpcProvider } from "./rpc/provider.ts";
export {
  isSafeTrustLevel,
  isWithinTrustingPeriod,
  requireUnexpired,
  type TrustLevel,
  type TrustOptions,
  type TrustRoot,
} from "./trust.ts";
export { type Step, type Verdict, verifyStep } from "./verifier.ts";
export { type Verified, type VerifyRequest, verifyFromRoot } from "./verify.ts";
export { Walk, type WalkOptions } from "./walk.ts";
export {
  comparePriorities,
  crossCheck,
  type Witnesses,
  type WitnessReport,
  witnessWarnings,
} from "./witnesses.ts";
