import { equalBytes, toHex } from "@quorate/crypto";
import {
  BlockIdFlag,
  type Commit,
  check,
  checkCommit,
  checkHeader,
  type Header,
  headerHash,
  InvalidDataError,
  type SignedHeader,
  type ValidatorSet,
  verifyCommit,
} from "@quorate/types";

export interface LightBlock extends SignedHeader {
  readonly validators: ValidatorSet;
  /** Only a skip from this block needs them. */
  readonly nextValidators?: ValidatorSet | undefined;
}

export function checkSameHash(
  found: Uint8Array,
  named: Uint8Array,
  what: string,
  by: string,
): void {
  if (equalBytes(found, named)) return;
  throw new InvalidDataError(`${what} has hash ${toHex(found)}, but ${by} ${toHex(named)}`);
}

export function checkNextValidators(header: Header, next: ValidatorSet): void {
  const what = `the next validator set of height ${header.height}`;
  checkSameHash(next.hash, header.nextValidatorsHash, what, "its header names");
}

function checkSignersDiffer({ signatures }: Commit): void {
  const signers = new Set<string>();
  for (const { flag, validatorAddress } of signatures) {
    if (flag === BlockIdFlag.ABSENT) continue;
    const signer = toHex(validatorAddress);
    check(!signers.has(signer), `validator ${signer} signs the commit twice`);
    signers.add(signer);
  }
}

/**
 * Throws unless the block is sound: its own validators committed this very header. Anyone can make
 * such a block with keys of their own, so soundness alone is no reason for trust.
 */
export function checkSound({ header, commit, validators, nextValidators }: LightBlock): void {
  checkHeader(header);
  checkCommit(commit);
  checkSameHash(headerHash(header), commit.blockId.hash, "the header", "the commit signs");
  checkSameHash(validators.hash, header.validatorsHash, "the validator set", "the header names");
  if (nextValidators) checkNextValidators(header, nextValidators);
  checkSignersDiffer(commit);
  const { chainId, height } = header;
  verifyCommit(commit, { chainId, height, blockId: commit.blockId, validators });
}
