import {
  ADDRESS_BYTES,
  addressOf,
  type PublicKey,
  toBase64,
  toHex,
  verifySignature,
} from "@quorate/crypto";
import type { Event } from "@quorate/proto/abci";
import type { Stake, Unstake } from "@quorate/proto/ledger";
import { checkLength, publicKeyFromProto } from "@quorate/types";
import { event } from "./events.ts";
import { knownValidator, removeBanned, setPower, unbannedMembers } from "./members.ts";
import { slots, type Validator } from "./records.ts";
import { refuse } from "./refusal.ts";
import type { State } from "./state.ts";
import { consentSignBytes, type Transaction } from "./transaction.ts";
import { beginUnbonding } from "./unbonding.ts";

export function newValidator({ type, bytes }: PublicKey, owner: string, stake: bigint): Validator {
  return { keyType: type, key: toBase64(bytes), owner, stake, unbonding: [], banned: false };
}

function requireControl({ owner, banned }: Validator, address: string, sender: string): void {
  if (banned) refuse("stakingRule", `validator ${address} was slashed, and is banned for good`);
  if (owner !== sender) refuse("notOwner", `validator ${address} belongs to ${owner}`);
}

function powerOf(state: State, stake: bigint): bigint {
  const { stakePerPower } = state.params;
  if (stake > 0n && stake < stakePerPower) {
    refuse("stakingRule", `the stake would be ${stake}, but a validator needs ${stakePerPower}`);
  }
  return stake / stakePerPower;
}

function claim(state: State, tx: Transaction, key: PublicKey, consent: Uint8Array): Validator {
  const { chainId, keyTypes } = state.params;
  if (!keyTypes.includes(key.type)) {
    refuse("stakingRule", `the validator's key is ${key.type}, expected ${keyTypes.join(" or ")}`);
  }
  if (!verifySignature(key, consentSignBytes(chainId, tx.sender, tx.nonce), consent)) {
    refuse("notOwner", "the validator's key has not signed its consent to this sender and nonce");
  }
  return newValidator(key, tx.sender, 0n);
}

/** In a full set a newcomer displaces the weakest member, and of equals the latest to join. */
function makeRoom(state: State, power: bigint): Event[] {
  const members = unbannedMembers(state);
  if (members.length < state.params.maxValidators) return [];
  const weakest = members.reduce((least, each) => (each.power <= least.power ? each : least));
  if (power <= weakest.power) {
    refuse(
      "stakingRule",
      `the validator set is full: joining takes a power above ${weakest.power}`,
    );
  }
  setPower(state, weakest.address, 0n);
  return [beginUnbonding(state, weakest.address, knownValidator(state, weakest.address).stake)];
}

export function stake(state: State, tx: Transaction, action: Stake): Event[] {
  const { amount, consent } = action;
  const key = publicKeyFromProto(action.validator);
  const address = toHex(addressOf(key));
  const validator = state.get(slots.validator(address)) ?? claim(state, tx, key, consent);
  requireControl(validator, address, tx.sender);
  const power = powerOf(state, validator.stake + amount);
  const displaced = validator.stake === 0n ? makeRoom(state, power) : [];
  state.credit(tx.sender, -amount);
  state.set(slots.validator(address), { ...validator, stake: validator.stake + amount });
  setPower(state, address, power);
  removeBanned(state);
  return [event("stake", { validator: address, owner: tx.sender, amount, power }), ...displaced];
}

export function unstake(state: State, sender: string, action: Unstake): Event[] {
  checkLength(action.validator, ADDRESS_BYTES, "the validator's address");
  const address = toHex(action.validator);
  const validator =
    state.get(slots.validator(address)) ?? refuse("stakingRule", `${address} is no validator`);
  requireControl(validator, address, sender);
  if (action.amount > validator.stake) {
    refuse("stakingRule", `validator ${address} has a stake of only ${validator.stake}`);
  }
  const power = powerOf(state, validator.stake - action.amount);
  if (power === 0n && state.members.length === 1) {
    refuse("stakingRule", "the last validator cannot leave");
  }
  setPower(state, address, power);
  return [beginUnbonding(state, address, action.amount)];
}
