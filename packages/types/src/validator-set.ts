import {
  addressOf,
  compareBytes,
  equalBytes,
  mapKey,
  merkleRoot,
  type PublicKey,
  toHex,
} from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { MAX_VALIDATORS } from "./commit.ts";
import { check, InvalidDataError, required } from "./invalid-data.ts";
import { publicKeyFromProto, publicKeyToProto } from "./public-key.ts";

/** An eighth of the largest int64, which keeps priorities within an int64 too. */
export const MAX_TOTAL_POWER = (2n ** 63n - 1n) / 8n;

export interface Validator {
  readonly address: Uint8Array;
  readonly publicKey: PublicKey;
  readonly power: bigint;
  /** How near its turn to propose is. The set's hash does not cover this. */
  readonly priority: bigint;
}

/** What stays the same as the proposer rotates. */
interface Membership {
  readonly hash: Uint8Array;
  readonly totalPower: bigint;
  readonly indexes: ReadonlyMap<string, number>;
}

function byPowerThenAddress(a: Validator, b: Validator): number {
  if (a.power !== b.power) return a.power > b.power ? -1 : 1;
  return compareBytes(a.address, b.address);
}

function membershipOf(validators: readonly Validator[]): Membership {
  const indexes = new Map<string, number>();
  let totalPower = 0n;
  for (const [index, { address, publicKey, power }] of validators.entries()) {
    const fail = (problem: string): never => {
      throw new InvalidDataError(`validator ${toHex(address)} ${problem}`);
    };
    if (!equalBytes(address, addressOf(publicKey))) fail("has the key of another address");
    if (power < 0n) fail("has negative power");
    if (indexes.has(mapKey(address))) fail("is listed twice");
    indexes.set(mapKey(address), index);
    totalPower += power;
  }
  check(totalPower <= MAX_TOTAL_POWER, `total voting power is above ${MAX_TOTAL_POWER}`);
  const leaves = validators.map(({ publicKey, power }) =>
    pb.SimpleValidator.encode({ pubKey: publicKeyToProto(publicKey), power }).finish(),
  );
  return { hash: merkleRoot(leaves), totalPower, indexes };
}

/** Never empty, never changed, and ordered by falling power, then by address. */
export class ValidatorSet {
  private constructor(
    readonly validators: readonly Validator[],
    /** Undefined in a set that was read from RPC, which does not say. */
    readonly proposer: Validator | undefined,
    private readonly membership: Membership,
  ) {}

  /** Takes validators in any order, and keeps their priorities. */
  static of(validators: readonly Validator[], proposerAddress?: Uint8Array): ValidatorSet {
    check(validators.length > 0, "validator set is empty");
    check(validators.length <= MAX_VALIDATORS, `more than ${MAX_VALIDATORS} validators`);
    const sorted = validators.toSorted(byPowerThenAddress);
    const proposer =
      proposerAddress && sorted.find(({ address }) => equalBytes(address, proposerAddress));
    check(!proposerAddress || proposer !== undefined, "the proposer is not in the validator set");
    return new ValidatorSet(sorted, proposer, membershipOf(sorted));
  }

  get size(): number {
    return this.validators.length;
  }

  get hash(): Uint8Array {
    return this.membership.hash;
  }

  get totalPower(): bigint {
    return this.membership.totalPower;
  }

  indexOf(address: Uint8Array): number | undefined {
    return this.membership.indexes.get(mapKey(address));
  }

  find(address: Uint8Array): Validator | undefined {
    const index = this.indexOf(address);
    return index === undefined ? undefined : this.validators[index];
  }

  /** Strictly more than two thirds. */
  isQuorum(power: bigint): boolean {
    return power * 3n > this.totalPower * 2n;
  }

  withPriorities(priorities: readonly bigint[], proposerIndex?: number): ValidatorSet {
    const validators = this.validators.map((validator, index) => {
      return { ...validator, priority: priorities[index] as bigint };
    });
    const proposer = proposerIndex === undefined ? undefined : validators[proposerIndex];
    return new ValidatorSet(validators, proposer, this.membership);
  }
}

export function validatorToProto({ publicKey, ...rest }: Validator): pb.Validator {
  return { ...rest, pubKey: publicKeyToProto(publicKey) };
}

export function validatorFromProto({ pubKey, ...rest }: pb.Validator): Validator {
  const publicKey = publicKeyFromProto(pubKey);
  if (equalBytes(rest.address, addressOf(publicKey))) return { ...rest, publicKey };
  throw new InvalidDataError(
    `validator ${toHex(rest.address.subarray(0, 32))} has the key of another address`,
  );
}

export function validatorSetToProto(set: ValidatorSet): pb.ValidatorSet {
  return {
    validators: set.validators.map(validatorToProto),
    proposer: set.proposer && validatorToProto(set.proposer),
    // CometBFT leaves this out, since a reader must not trust it.
    totalPower: 0n,
  };
}

export function validatorSetFromProto(proto: pb.ValidatorSet | undefined): ValidatorSet {
  const { validators, proposer } = required(proto, "validator set");
  return ValidatorSet.of(
    validators.map(({ pubKey, ...rest }) => ({ ...rest, publicKey: publicKeyFromProto(pubKey) })),
    proposer?.address,
  );
}
