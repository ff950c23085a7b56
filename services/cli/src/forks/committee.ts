import { equalBytes, toHex } from "@quorate/crypto";
import type { Committee } from "@quorate/forks";
import { UserError } from "@quorate/runtime";

/** As a header names a committee. */
export interface CommitteeName {
  readonly chainId: string;
  readonly validatorsHash: Uint8Array;
}

/** What the user knows of the committee. Anyone can make a fork with keys of their own. */
export type Pins = Partial<CommitteeName>;

export function nameOf({ chainId, validators }: Committee): CommitteeName {
  return { chainId, validatorsHash: validators.hash };
}

export function quoted(chainId: string): string {
  return JSON.stringify(chainId.slice(0, 100));
}

/** Says how a committee differs from the one expected, if it does. */
export function mismatch(found: CommitteeName, expected: Pins): string | undefined {
  const { chainId, validatorsHash } = expected;
  if (chainId !== undefined && chainId !== found.chainId) {
    return `chain ${quoted(found.chainId)}, not ${quoted(chainId)}`;
  }
  if (validatorsHash === undefined || equalBytes(validatorsHash, found.validatorsHash)) return;
  return `the validator set with hash ${toHex(found.validatorsHash)}, not ${toHex(validatorsHash)}`;
}

export function requirePinned(committee: Committee, pins: Pins): void {
  const problem = mismatch(nameOf(committee), pins);
  if (problem) throw new UserError(`the fork is of ${problem}`);
}
