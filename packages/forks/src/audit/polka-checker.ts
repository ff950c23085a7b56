import { mapKey } from "@quorate/crypto";
import { formatBlockId, isVoteSignedBy } from "@quorate/types";
import type { Committee } from "../fork.ts";
import { type Polka, verifyPolka } from "../polka.ts";

/** Some 50 MB. Only a source that invents votes can get this far, and then all are forgotten. */
const MAX_REMEMBERED = 200_000;

/** As `verifyPolka`, but checks each signature once: most sources hold the same votes. */
export function polkaChecker(committee: Committee): (polka: Polka) => void {
  const remembered = new Map<string, boolean>();
  return (polka) => {
    const { blockId, round } = polka;
    if (remembered.size > MAX_REMEMBERED) remembered.clear();
    const subject = `${round} ${formatBlockId(blockId)}`;
    verifyPolka(polka, committee, (vote, key) => {
      const signed = `${subject} ${vote.validatorIndex} ${vote.timestamp} ${mapKey(vote.signature)}`;
      const isSigned = remembered.get(signed) ?? isVoteSignedBy(committee.chainId, vote, key);
      remembered.set(signed, isSigned);
      return isSigned;
    });
  };
}
