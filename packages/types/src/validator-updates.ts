import { addressOf, type PublicKey, toHex } from "@quorate/crypto";
import { check } from "./invalid-data.ts";
import { normalizedPriorities, rotateProposer } from "./rotation.ts";
import { type Validator, ValidatorSet } from "./validator-set.ts";

/** A power of zero removes the validator. */
export interface ValidatorUpdate {
  readonly publicKey: PublicKey;
  readonly power: bigint;
}

function applyUpdates(
  current: readonly Validator[],
  updates: readonly ValidatorUpdate[],
): ValidatorSet {
  const members = new Map(current.map((validator) => [toHex(validator.address), validator]));
  const updated = new Set<string>();
  // What the total would be if nobody left.
  let peakPower = current.reduce((sum, { power }) => sum + power, 0n);
  const newcomers: Omit<Validator, "priority">[] = [];

  for (const { publicKey, power } of updates) {
    const address = addressOf(publicKey);
    const name = toHex(address);
    const member = members.get(name);
    check(!updated.has(name), `validator ${name} is listed twice`);
    check(power >= 0n, `validator ${name} has negative power`);
    updated.add(name);
    if (power === 0n) {
      check(members.delete(name), `validator ${name} cannot be removed: it is not in the set`);
      continue;
    }
    peakPower += power - (member?.power ?? 0n);
    if (member) members.set(name, { ...member, power });
    else newcomers.push({ address, publicKey, power });
  }

  // Newcomers start at the back, so that leaving and joining again gains no turn.
  const priority = -(peakPower + peakPower / 8n);
  const joined = newcomers.map((newcomer) => ({ ...newcomer, priority }));
  const set = ValidatorSet.of([...members.values(), ...joined]);
  return set.withPriorities(normalizedPriorities(set));
}

/** A chain's first set, with its first proposer chosen. */
export function initialValidatorSet(validators: readonly ValidatorUpdate[]): ValidatorSet {
  return rotateProposer(applyUpdates([], validators));
}

/** The set of the following height: the application's updates, then one turn of the rotation. */
export function followingValidatorSet(
  set: ValidatorSet,
  updates: readonly ValidatorUpdate[],
): ValidatorSet {
  return rotateProposer(updates.length === 0 ? set : applyUpdates(set.validators, updates));
}
