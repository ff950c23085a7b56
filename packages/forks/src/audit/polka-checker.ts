import { mapKey } from "@quorate/crypto";
import {
  BlockIdFlag,
  check,
  checkCompleteBlockId,
  formatBlockId,
  isVoteSignedBy,
  verifyCommit,
} from "@quorate/types";
import type { Committee } from "../fork.ts";
import type { Polka } from "../polka.ts";

/** Some 50 MB. Only a source that invents votes can get this far, and then all are forgotten. */
const MAX_REMEMBERED = 200_000;

/** As `verifyPolka`, but checks each signature once: most sources hold the same votes. */
export function polkaChecker(committee: Committee): (polka: Polka) => void {
  const remembered = new Map<string, boolean>();
  return (polka) => {
    const { blockId, round, signatures } = polka;
    checkCompleteBlockId(blockId);
    check(
      signatures.every(
        (sig) => sig.flag !== BlockIdFlag.NIL && sig.extensionSignature.length === 0,
      ),
      "a justification holds a vote for nil, or an extension",
    );
    if (remembered.size > MAX_REMEMBERED) remembered.clear();
    const subject = `${round} ${formatBlockId(blockId)}`;
    verifyCommit(polka, { ...committee, blockId }, (vote, key) => {
      const signed = `${subject} ${vote.validatorIndex} ${vote.timestamp} ${mapKey(vote.signature)}`;
      const isSigned =
        remembered.get(signed) ??
        isVoteSignedBy(committee.chainId, { ...vote, type: "prevote" }, key);
      remembered.set(signed, isSigned);
      return isSigned;
    });
  };
}
