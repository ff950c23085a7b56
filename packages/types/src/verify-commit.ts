import { equalBytes, type PublicKey, toHex } from "@quorate/crypto";
import { type BlockId, equalBlockIds } from "./block-id.ts";
import { type Commit, votesOf } from "./commit.ts";
import { check, InvalidDataError } from "./invalid-data.ts";
import type { Validator, ValidatorSet } from "./validator-set.ts";
import { isVoteSignedBy, type Vote } from "./vote.ts";

export interface ExpectedCommit {
  readonly chainId: string;
  readonly height: number;
  readonly blockId: BlockId;
  readonly validators: ValidatorSet;
}

/**
 * Throws unless a quorum of the validators precommitted the block and every signature is right.
 * A caller that has checked some of these votes before passes its own `isSigned`.
 */
export function verifyCommit(
  commit: Commit,
  { chainId, height, blockId, validators }: ExpectedCommit,
  isSigned = (vote: Vote, key: PublicKey): boolean => isVoteSignedBy(chainId, vote, key),
): void {
  const slots = commit.signatures.length;
  check(commit.height === height, `commit is for height ${commit.height}, expected ${height}`);
  check(equalBlockIds(commit.blockId, blockId), "commit is for another block");
  check(slots === validators.size, `commit has ${slots} slots for ${validators.size} validators`);

  let power = 0n;
  for (const vote of votesOf(commit)) {
    const slot = vote.validatorIndex;
    const validator = validators.validators[slot] as Validator;
    if (!equalBytes(vote.validatorAddress, validator.address)) {
      const [found, expected] = [toHex(vote.validatorAddress), toHex(validator.address)];
      throw new InvalidDataError(`commit slot ${slot} is signed as ${found}, not ${expected}`);
    }
    check(isSigned(vote, validator.publicKey), `commit slot ${slot} has a wrong signature`);
    if (vote.blockId) power += validator.power;
  }
  check(
    validators.isQuorum(power),
    `commit has ${power} of ${validators.totalPower} voting power, and needs more than two thirds`,
  );
}
