export * from "./bytes.ts";
export * from "./hash.ts";
export type { ProofSpecName } from "./ics23/specs.ts";
export { ProofError, provedValue } from "./ics23/verify.ts";
export * from "./keys.ts";
export * from "./merkle.ts";
