import {
  addressOf,
  concatBytes,
  equalBytes,
  type PrivateKey,
  toHex,
  utf8,
  verifySignature,
} from "@quorate/crypto";
import { check, type Validator } from "@quorate/types";
import { type Plan, planHash, removalOf } from "./plan.ts";

export interface PlanSignature {
  /** Of the chain that forked. */
  readonly chainId: string;
  readonly planHash: Uint8Array;
  readonly address: Uint8Array;
  readonly signature: Uint8Array;
}

/** The bytes of a vote, a proposal or an extension begin with their length, which is never zero. */
const DOMAIN = utf8("\0quorate/recovery-plan/1\0");

export function planSignBytes(hash: Uint8Array): Uint8Array {
  return concatBytes([DOMAIN, hash]);
}

/** Throws unless the address is of a validator of the forked height that the plan keeps. */
export function signerOf(plan: Plan, address: Uint8Array): Validator {
  const { validators, height } = plan.proof.fork;
  const validator = validators.find(address);
  check(validator !== undefined, `${toHex(address)} is no validator of height ${height}`);
  check(!removalOf(plan, address), `${toHex(address)} is removed by the plan, and cannot sign it`);
  return validator;
}

/** The caller sees to it that a key signs only one plan for a chain. */
export function signPlan(plan: Plan, key: PrivateKey): PlanSignature {
  const { address } = signerOf(plan, addressOf(key.publicKey));
  const hash = planHash(plan);
  const signature = key.sign(planSignBytes(hash));
  return { chainId: plan.proof.fork.chainId, planHash: hash, address, signature };
}

/** Gives the signer. A caller with many signatures passes the plan's hash. */
export function verifyPlanSignature(
  plan: Plan,
  signed: PlanSignature,
  hash: Uint8Array = planHash(plan),
): Validator {
  check(signed.chainId === plan.proof.fork.chainId, "it is for another chain");
  check(
    equalBytes(signed.planHash, hash),
    `it is for plan ${toHex(signed.planHash)}, not ${toHex(hash)}`,
  );
  const signer = signerOf(plan, signed.address);
  check(
    verifySignature(signer.publicKey, planSignBytes(hash), signed.signature),
    `it is not the signature of ${toHex(signer.address)}`,
  );
  return signer;
}
