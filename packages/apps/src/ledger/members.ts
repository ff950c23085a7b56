// The validator set. Total power needs no check here: the genesis bounds the supply.
import { fromBase64, type PublicKey } from "@quorate/crypto";
import type { ValidatorUpdate } from "@quorate/proto/abci";
import { publicKeyToProto } from "@quorate/types";
import { type Members, slots, type Validator } from "./records.ts";
import type { State } from "./state.ts";

export function publicKeyOf({ keyType, key }: Validator): PublicKey {
  return { type: keyType, bytes: fromBase64(key) };
}

/** For a member of the set or of the unbonding queue, which always has a record. */
export function knownValidator(state: State, address: string): Validator {
  const validator = state.get(slots.validator(address));
  if (validator === undefined) throw new Error(`the ledger has lost validator ${address}`);
  return validator;
}

/** A power of zero removes it. Members stay in the order in which they joined. */
export function setPower(state: State, address: string, power: bigint): void {
  const { members } = state;
  const place = members.findIndex((member) => member.address === address);
  const entries = power === 0n ? [] : [{ address, power }];
  state.set(slots.members, members.toSpliced(place < 0 ? members.length : place, 1, ...entries));
}

export function unbannedMembers(state: State): Members {
  return state.members.filter(({ address }) => !knownValidator(state, address).banned);
}

/** The set may not be empty, so if every member is banned they stay until somebody else stakes. */
export function removeBanned(state: State): void {
  const unbanned = unbannedMembers(state);
  if (unbanned.length > 0) state.set(slots.members, unbanned);
}

/** As a difference, it names no validator twice and removes none that the engine does not have. */
export function updatesSince(state: State, before: Members): ValidatorUpdate[] {
  if (state.members === before) return [];
  const powers = new Map(before.map(({ address }) => [address, 0n]));
  for (const { address, power } of state.members) powers.set(address, power);
  for (const { address, power } of before) {
    if (powers.get(address) === power) powers.delete(address);
  }
  return [...powers].map(([address, power]) => ({
    pubKey: publicKeyToProto(publicKeyOf(knownValidator(state, address))),
    power,
  }));
}
