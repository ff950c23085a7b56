import { addressOf, equalBytes, type PrivateKey } from "@quorate/crypto";
import { type CommittedHeader, type Header, headerHash, type ValidatorSet } from "@quorate/types";
import { signCommit, testBlockId } from "./chain-signing.ts";

export interface Forgery {
  readonly header?: Partial<Header>;
  /** The real block's if left out. */
  readonly round?: number;
  readonly validators?: ValidatorSet;
}

/** Another block in the place of a real one, signed with these keys and no others. */
export function forgeBlock(
  real: CommittedHeader,
  keys: readonly PrivateKey[],
  { header: changes, round = real.commit.round, validators = real.validators }: Forgery = {},
): CommittedHeader & { readonly nextValidators: ValidatorSet } {
  const { hash: dataHash, parts } = testBlockId("forged");
  const header = { ...real.header, dataHash, validatorsHash: validators.hash, ...changes };
  const absent = validators.validators.flatMap(({ address }, index) =>
    keys.some(({ publicKey }) => equalBytes(addressOf(publicKey), address)) ? [] : [index],
  );
  const blockId = { hash: headerHash(header), parts };
  const content = { height: header.height, round, blockId, timestamp: header.time + 1n, absent };
  const commit = signCommit(header.chainId, keys, validators, content);
  return { header, commit, validators, nextValidators: validators };
}
