import { addressOf, type PrivateKey, privateKeyFrom, sha256, toHex, utf8 } from "@quorate/crypto";
import { type Plan, powersAt } from "./plan.ts";

export const CHAIN_ID = "simulation";

/** Nanoseconds since 1970 when virtual time begins. */
export const START_TIME = 1_735_689_600_000_000_000n;

export interface ValidatorKey {
  readonly key: PrivateKey;
  readonly address: Uint8Array;
  readonly hex: string;
}

const keys: ValidatorKey[] = [];

/** Real Ed25519 keys, the same in every run. */
export function validatorKey(validator: number): ValidatorKey {
  while (keys.length <= validator) {
    const key = privateKeyFrom("ed25519", sha256(utf8(`simulated validator ${keys.length}`)));
    const address = addressOf(key.publicKey);
    keys.push({ key, address, hex: toHex(address) });
  }
  return keys[validator] as ValidatorKey;
}

/** The height's validators in the order of its commit: by falling power, then by address. */
export function seatsAt(plan: Plan, height: number): number[] {
  const powers = powersAt(plan, height);
  const byAddress = (a: number, b: number): number =>
    validatorKey(a).hex < validatorKey(b).hex ? -1 : 1;
  return [...powers.keys()]
    .filter((validator) => powers[validator] !== 0n)
    .sort((a, b) => Number((powers[b] as bigint) - (powers[a] as bigint)) || byAddress(a, b));
}
