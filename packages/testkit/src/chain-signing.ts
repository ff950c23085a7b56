import {
  addressOf,
  equalBytes,
  type KeyType,
  NO_BYTES,
  type PrivateKey,
  privateKeyFrom,
  sha256,
  toHex,
  utf8,
} from "@quorate/crypto";
import {
  ABSENT_SIG,
  type BlockId,
  type Commit,
  commitSigOf,
  extensionSignBytes,
  initialValidatorSet,
  isExtendable,
  type ValidatorSet,
  type Vote,
  type VoteContent,
  voteSignBytes,
} from "@quorate/types";

/** The same keys in every run. A longer list starts with the keys of a shorter one. */
export function testKeys(count: number, type: KeyType = "ed25519"): PrivateKey[] {
  return Array.from({ length: count }, (_, index) =>
    privateKeyFrom(type, sha256(utf8(`test key ${index}`))),
  );
}

/** The set is ordered by power and address, not as `keys` is. A power left out is 10. */
export function testValidators(
  keys: readonly PrivateKey[],
  powers: readonly bigint[] = [],
): ValidatorSet {
  return initialValidatorSet(
    keys.map(({ publicKey }, index) => ({ publicKey, power: powers[index] ?? 10n })),
  );
}

/** A well-formed id of no real block. Equal labels give equal ids. */
export function testBlockId(label: string): BlockId {
  return { hash: sha256(utf8(label)), parts: { total: 1, hash: sha256(utf8(`${label} parts`)) } };
}

export function keyOf(keys: readonly PrivateKey[], address: Uint8Array): PrivateKey {
  const key = keys.find(({ publicKey }) => equalBytes(addressOf(publicKey), address));
  if (!key) throw new Error(`no key was given for validator ${toHex(address)}`);
  return key;
}

/** A precommit for a block gets a signed extension if `extension` is given, even an empty one. */
export function signVote(
  chainId: string,
  key: PrivateKey,
  validators: ValidatorSet,
  { extension, ...content }: VoteContent & { readonly extension?: Uint8Array },
): Vote {
  const validatorAddress = addressOf(key.publicKey);
  const validatorIndex = validators.indexOf(validatorAddress);
  if (validatorIndex === undefined) throw new Error(`${toHex(validatorAddress)} is no validator`);
  const isExtended = extension !== undefined && isExtendable(content);
  return {
    ...content,
    validatorAddress,
    validatorIndex,
    signature: key.sign(voteSignBytes(chainId, content)),
    extension: isExtended ? extension : NO_BYTES,
    extensionSignature: isExtended
      ? key.sign(extensionSignBytes(chainId, { ...content, extension }))
      : NO_BYTES,
  };
}

/** Validators are named by their index in the set. The rest vote for the block. */
export interface Turnout {
  readonly round?: number;
  readonly absent?: readonly number[];
  readonly nil?: readonly number[];
}

export interface CommitContent extends Turnout {
  readonly height: number;
  readonly blockId: BlockId;
  /** One time for all, or each validator's by its index. */
  readonly timestamp: bigint | ((index: number) => bigint);
  readonly extension?: Uint8Array;
}

/** `keys` may be in any order and hold strangers. The commit need not reach a quorum. */
export function signCommit(
  chainId: string,
  keys: readonly PrivateKey[],
  validators: ValidatorSet,
  { height, round = 0, blockId, timestamp, extension, absent = [], nil = [] }: CommitContent,
): Commit {
  const byIndex = new Map(keys.map((key) => [validators.indexOf(addressOf(key.publicKey)), key]));
  const signatures = validators.validators.map(({ address }, index) => {
    if (absent.includes(index)) return ABSENT_SIG;
    const precommit = signVote(chainId, byIndex.get(index) ?? keyOf(keys, address), validators, {
      type: "precommit",
      height,
      round,
      blockId: nil.includes(index) ? undefined : blockId,
      timestamp: typeof timestamp === "bigint" ? timestamp : timestamp(index),
      extension,
    });
    return commitSigOf(precommit, blockId);
  });
  return { height, round, blockId, signatures };
}
