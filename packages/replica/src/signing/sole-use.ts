import { addressOf, equalBytes } from "@quorate/crypto";
import { UserError } from "@quorate/runtime";
import type { Commit } from "@quorate/types";
import type { Signer } from "./signer.ts";

/**
 * Throws if the commit holds a signature of this key that its record knows nothing of. Call it
 * before the block is stored, so that a restart stops at the same block.
 */
export function requireSoleUse({ publicKey, lastSigned }: Signer, commit: Commit): void {
  if (commit.height <= (lastSigned?.height ?? 0)) return;
  const address = addressOf(publicKey);
  if (!commit.signatures.some(({ validatorAddress }) => equalBytes(validatorAddress, address))) {
    return;
  }
  const record = lastSigned ? `ends at height ${lastSigned.height}` : "is blank";
  throw new UserError(
    `this key signed height ${commit.height}, but its signing record here ${record}: another ` +
      "node has or had the key. Bring that node's record, or make sure that it can never run " +
      "again and turn consensus.stop_if_key_used_elsewhere off until this node has signed",
  );
}
