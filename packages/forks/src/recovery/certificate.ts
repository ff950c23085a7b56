import { toHex } from "@quorate/crypto";
import { check, type Validator } from "@quorate/types";
import { naming } from "../naming.ts";
import { verifyPlan } from "./make-plan.ts";
import { type Plan, planHash } from "./plan.ts";
import { type PlanSignature, verifyPlanSignature } from "./signature.ts";
import type { Threshold } from "./threshold.ts";

export interface Certificate {
  readonly plan: Plan;
  readonly signatures: readonly PlanSignature[];
}

export interface Tally extends Threshold {
  readonly signed: bigint;
  /** Who could still sign. */
  readonly missing: readonly Validator[];
  /** It removes validators without proof, so whoever acts on it must ask for consent. */
  readonly restsOnUnjustified: boolean;
}

/** Throws if the plan or a signature is wrong, but not if there are too few. */
export function tallySignatures({ plan, signatures }: Certificate): Tally {
  const threshold = naming("the plan", () => verifyPlan(plan));
  const hash = planHash(plan);
  const signers = new Set<string>();
  let signed = 0n;
  for (const [index, signature] of signatures.entries()) {
    naming(`signature ${index + 1}`, () => {
      const { address, power } = verifyPlanSignature(plan, signature, hash);
      check(!signers.has(toHex(address)), `${toHex(address)} signs twice`);
      signers.add(toHex(address));
      signed += power;
    });
  }
  const removed = new Set(plan.removed.map(({ address }) => toHex(address)));
  const missing = plan.proof.fork.validators.validators.filter(
    ({ address }) => !signers.has(toHex(address)) && !removed.has(toHex(address)),
  );
  return { ...threshold, signed, missing, restsOnUnjustified: threshold.unjustified > 0n };
}

/** Throws, naming the part that fails. Whether the validators are the chain's is for the caller to know. */
export function verifyCertificate(certificate: Certificate): Tally {
  const tally = tallySignatures(certificate);
  check(
    tally.signed >= tally.needed,
    `the signatures have ${tally.signed} voting power, and the plan needs ${tally.needed}`,
  );
  return tally;
}
