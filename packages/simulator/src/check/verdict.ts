import { toHex } from "@quorate/crypto";
import type { Accused, Verdict } from "@quorate/forks/audit";
import type { Attack } from "../fork/attack.ts";
import { validatorKey } from "../keys.ts";
import { type Plan, powerOf, powersAt, sum } from "../plan.ts";
import type { Report } from "./violation.ts";

/** By their numbers, in order. */
export function validatorsIn({ powers }: Plan, accused: readonly Accused[]): number[] {
  const addresses = accused.map(({ address }) => toHex(address));
  return [...powers.keys()].filter((validator) => addresses.includes(validatorKey(validator).hex));
}

/** `unheard` are the correct validators that the audit could not ask. */
export function checkVerdict(
  verdict: Verdict,
  plan: Plan,
  { kind, coalition, height }: Attack,
  unheard: readonly number[],
  report: Report,
): void {
  const proven = validatorsIn(plan, verdict.proven);
  const unjustified = validatorsIn(plan, verdict.unjustified);
  const [framed] = [...proven, ...unjustified.filter((it) => !unheard.includes(it))].filter(
    (validator) => !coalition.includes(validator),
  );
  if (framed !== undefined) report("accuracy", `the audit accuses the correct v${framed}`);
  if (kind === "amnesia" && proven.length > 0) {
    report("accuracy", `the audit finds v${proven[0]} proven, though nobody voted twice`);
  }

  // Once every correct validator has answered, double votes need no help from the guilty.
  const needsProof = kind === "equivocation" && unheard.length === 0;
  const named = needsProof ? proven : [...proven, ...unjustified];
  const powers = powersAt(plan, height);
  const power = powerOf(powers, named);
  if (3n * power > sum(powers)) return;
  const verb = needsProof ? "proves" : "accuses";
  report("completeness", `the audit ${verb} only ${power} of the power of ${sum(powers)}`);
}
