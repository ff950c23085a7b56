// A preendorsement signs, with its ballot, the round of the quorum that entitles it. The round
// leads the signature, as in `3:…`, so that Tenderbake carries it wherever the vote goes. A vote
// that cites nothing is signed just as in Tenderbake.
import { type Seat, type Signature, textOf } from "../kit/index.ts";
import type { Ballot } from "../tenderbake/index.ts";

const CITATION = /^([1-9]\d{0,14}):/;

/** 0 stands for none. */
export function citedRound({ signature }: Signature): number {
  return Number(CITATION.exec(signature)?.[1] ?? 0);
}

export function signCiting(seat: Seat, ballot: Ballot, cites: number): string {
  if (cites === 0) return seat.sign(textOf(ballot));
  return `${cites}:${seat.sign(textOf({ ...ballot, cites }))}`;
}

/** Only a preendorsement may cite, and only an earlier round. */
export function areGenuine(seat: Seat, ballot: Ballot, votes: readonly Signature[]): boolean {
  const plainText = textOf(ballot);
  return votes.every((vote) => {
    const { signer, signature } = vote;
    const cites = citedRound(vote);
    if (cites === 0) return seat.verify(signer, plainText, signature);
    if (ballot.type !== "preendorse" || cites >= ballot.round) return false;
    return seat.verify(signer, textOf({ ...ballot, cites }), signature.replace(CITATION, ""));
  });
}
