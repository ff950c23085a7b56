import type { VoteType } from "@quorate/consensus";
import { copyBytes, equalBytes, type PublicKey, verifySignature } from "@quorate/crypto";
import {
  type BlockId,
  type Commit,
  check,
  commitSigOf,
  equalBlockIds,
  extensionSignBytes,
  hasExtension,
  isExtendable,
  isSameSignedVote,
  isVoteSignedBy,
  type Validator,
  type ValidatorSet,
  type Vote,
} from "@quorate/types";

/** Two prove an offence. A third counts only as part of a certificate. */
const VOTES_PER_PLACE = 2;

/** CometBFT's limit on a whole vote. */
const MAX_EXTENSION_BYTES = 1024 * 1024;

export function checkExtensionSize({ length }: Uint8Array): void {
  check(length <= MAX_EXTENSION_BYTES, `a vote extension has ${length} bytes, which is too many`);
}

export interface Electorate {
  readonly chainId: string;
  readonly height: number;
  readonly validators: ValidatorSet;
  readonly extensionsEnabled: boolean;
}

export function copyBlockId({ hash, parts }: BlockId): BlockId {
  return { hash: copyBytes(hash), parts: { total: parts.total, hash: copyBytes(parts.hash) } };
}

/** A decoded vote keeps alive the whole frame that it came in. */
export function copyVote(vote: Vote): Vote {
  return {
    ...vote,
    blockId: vote.blockId && copyBlockId(vote.blockId),
    validatorAddress: copyBytes(vote.validatorAddress),
    signature: copyBytes(vote.signature),
    extension: copyBytes(vote.extension),
    extensionSignature: copyBytes(vote.extensionSignature),
  };
}

type Place = Pick<Vote, "type" | "round" | "validatorIndex">;

function keyOf({ type, round, validatorIndex }: Place): string {
  return `${type}/${round}/${validatorIndex}`;
}

/** The signed votes of one height. The core counts them; this keeps them, to relay and to commit. */
export class VoteLog {
  /** In the order they came. */
  readonly all: Vote[] = [];
  readonly #byPlace = new Map<string, Vote[]>();
  hasConflicts = false;

  constructor(
    readonly electorate: Electorate,
    private readonly heard?: (voter: Uint8Array) => void,
  ) {}

  at(place: Place): readonly Vote[] {
    return this.#byPlace.get(keyOf(place)) ?? [];
  }

  /** The held vote of the same validator for the same thing, which makes this one needless. */
  twinOf(vote: Vote): Vote | undefined {
    return this.at(vote).find((held) => equalBlockIds(held.blockId, vote.blockId));
  }

  hasRoomFor(vote: Vote): boolean {
    return this.at(vote).length < VOTES_PER_PLACE;
  }

  /** Throws unless the vote names a validator of this height, in its place. */
  voterOf(vote: Vote): Validator {
    const voter = this.electorate.validators.validators[vote.validatorIndex];
    check(
      voter !== undefined && equalBytes(voter.address, vote.validatorAddress),
      "a vote is from no validator of its height",
    );
    return voter;
  }

  /** The votes must be of distinct validators. Throws as `voterOf` does. */
  powerOf(votes: readonly Vote[]): bigint {
    return votes.reduce((sum, vote) => sum + this.voterOf(vote).power, 0n);
  }

  /** Throws unless the validator signed the vote, and its extension where there must be one. */
  verify(vote: Vote): void {
    const { chainId, extensionsEnabled } = this.electorate;
    const { publicKey } = this.voterOf(vote);
    const isExtended = extensionsEnabled && isExtendable(vote);
    check(hasExtension(vote) === isExtended, "a vote's extension is missing, or not allowed");
    checkExtensionSize(vote.extension);
    check(isVoteSignedBy(chainId, vote, publicKey), "a vote has a wrong signature");
    check(
      !isExtended ||
        verifySignature(publicKey, extensionSignBytes(chainId, vote), vote.extensionSignature),
      "a vote's extension has a wrong signature",
    );
  }

  /** A signature check that spares the votes which are already held. */
  readonly isSigned = (vote: Vote, key: PublicKey): boolean =>
    this.at(vote).some((held) => isSameSignedVote(held, vote)) ||
    isVoteSignedBy(this.electorate.chainId, vote, key);

  /** Takes a verified vote that has no twin, and returns the copy that it keeps. */
  add(vote: Vote): Vote {
    const kept = copyVote(vote);
    const rivals = this.at(vote);
    this.hasConflicts ||= rivals.length > 0;
    this.#byPlace.set(keyOf(vote), [...rivals, kept]);
    this.all.push(kept);
    this.heard?.(kept.validatorAddress);
    return kept;
  }

  votesFor(type: VoteType, round: number, blockId: BlockId): Vote[] {
    return this.all.filter(
      (vote) => vote.type === type && vote.round === round && equalBlockIds(vote.blockId, blockId),
    );
  }

  /** One vote of each validator that has voted in the round. */
  oneEachIn(round: number): Vote[] {
    const votes = this.all.filter((vote) => vote.round === round);
    return [...new Map(votes.map((vote) => [vote.validatorIndex, vote])).values()];
  }

  commitFor(round: number, blockId: BlockId): Commit {
    const signatures = this.electorate.validators.validators.map((_, validatorIndex) => {
      const held = this.at({ type: "precommit", round, validatorIndex });
      const forBlock = held.find((vote) => equalBlockIds(vote.blockId, blockId));
      return commitSigOf(forBlock ?? held.find((vote) => !vote.blockId), blockId);
    });
    return { height: this.electorate.height, round, blockId, signatures };
  }
}
