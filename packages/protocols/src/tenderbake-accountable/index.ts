// "Fork Accountability in Tenderbake". Comments cite its figures and lines.
export { signCiting } from "./citation.ts";
export { type Accountable, createAccountable } from "./machine.ts";
export { flawInProof, type Proof } from "./proof.ts";
export { PublishedScheme } from "./published.ts";
export { RepairedScheme } from "./repaired.ts";
export type { Justified, Scheme, Verdict } from "./scheme.ts";
