import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { concatBytes, equalBytes, sha256 } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";
import {
  type SignedHeader,
  signedHeaderFromProto,
  signedHeaderToProto,
  withoutExtensions,
} from "../commit.ts";
import { headerHash } from "../header.ts";
import { check, required } from "../invalid-data.ts";
import { timeFromProto, timeToProto } from "../time.ts";
import {
  type Validator,
  ValidatorSet,
  validatorFromProto,
  validatorToProto,
} from "../validator-set.ts";

export interface CommittedHeader extends SignedHeader {
  readonly validators: ValidatorSet;
}

/** A header that is not the chain's, with enough signatures to deceive a light client. */
export interface AttackEvidence {
  readonly kind: "light-client-attack";
  readonly conflicting: CommittedHeader;
  /** Proves nothing, but the encoding of a validator set has one. */
  readonly proposer: Validator;
  /** For a lunatic attack, a height that the two sides share. Otherwise the header's own. */
  readonly commonHeight: number;
  /** By falling power, then by address. Nobody, for amnesia. */
  readonly guilty: readonly Validator[];
  /** These two are the chain's at the common height. */
  readonly totalPower: bigint;
  readonly timestamp: bigint;
}

type StatedAttack = Omit<AttackEvidence, "kind" | "conflicting"> & {
  readonly signed: SignedHeader;
  readonly validators: readonly Validator[];
};

/** Applies the rules that need nothing but the evidence. */
export function readAttack({ signed, validators: listed, ...rest }: StatedAttack): AttackEvidence {
  const { header } = signed;
  const commit = withoutExtensions(signed.commit);
  const validators = ValidatorSet.of(listed, rest.proposer.address);
  const isInOrder = listed.every((validator, index) => validator === validators.validators[index]);
  check(isInOrder, "the conflicting block's validators are not in order");
  check(
    equalBytes(validators.hash, header.validatorsHash),
    "the conflicting block has other validators than its header names",
  );
  check(
    commit.height === header.height && equalBytes(commit.blockId.hash, headerHash(header)),
    "the conflicting block's commit is for another header",
  );
  check(rest.totalPower > 0n, "evidence has no total power");
  check(
    rest.commonHeight > 0 && rest.commonHeight <= header.height,
    `the common height ${rest.commonHeight} is not from 1 to the conflicting block's`,
  );
  return { ...rest, kind: "light-client-attack", conflicting: { header, commit, validators } };
}

export function attackToProto(evidence: AttackEvidence): pb.LightClientAttackEvidence {
  const { conflicting, proposer, guilty, commonHeight, totalPower, timestamp } = evidence;
  return {
    conflictingBlock: {
      signedHeader: signedHeaderToProto(conflicting),
      validatorSet: {
        validators: conflicting.validators.validators.map(validatorToProto),
        proposer: validatorToProto(proposer),
        totalPower: 0n,
      },
    },
    commonHeight,
    guilty: guilty.map(validatorToProto),
    totalPower,
    timestamp: timeToProto(timestamp),
  };
}

export function attackFromProto(proto: pb.LightClientAttackEvidence): AttackEvidence {
  const { signedHeader, validatorSet } = required(proto.conflictingBlock, "the conflicting block");
  const { validators, proposer } = required(validatorSet, "the conflicting block's validator set");
  return readAttack({
    signed: signedHeaderFromProto(signedHeader),
    validators: validators.map(validatorFromProto),
    proposer: validatorFromProto(required(proposer, "the conflicting block's proposer")),
    commonHeight: proto.commonHeight,
    guilty: proto.guilty.map(validatorFromProto),
    totalPower: proto.totalPower,
    timestamp: timeFromProto(proto.timestamp),
  });
}

/** CometBFT puts a zero in place of the last byte of the header's hash. */
export function attackHash({ conflicting, commonHeight }: AttackEvidence): Uint8Array {
  const height = new BinaryWriter().sint64(commonHeight).finish();
  const head = conflicting.commit.blockId.hash.subarray(0, -1);
  return sha256(concatBytes([head, Uint8Array.of(0), height]));
}
