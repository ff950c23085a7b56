import type { Seat, Signed } from "../kit/index.ts";
import type { Ballot } from "../tenderbake/index.ts";
import { isSameValue } from "../tenderbake/messages.ts";
import { parseBallot } from "../tenderbake/parse.ts";
import { REPAIRS } from "../tenderbake/repairs.ts";
import { areGenuine, citedRound } from "./citation.ts";

/** A ballot, and that of the block which it builds on. */
export interface Placed {
  readonly subject: Ballot;
  readonly previous: Ballot | null;
}

/** Two votes that no correct baker signs both of. It needs no answer from anyone. */
export type Proof = readonly [first: Signed<Ballot> & Placed, second: Signed<Ballot> & Placed];

/**
 * Whether both are for one place of one chain. Their parents may still differ, since one value
 * can be decided in two rounds.
 */
export function areRivals(first: Placed, second: Placed): boolean {
  if (first.subject.level !== second.subject.level) return false;
  if (first.subject.parent === second.subject.parent) return true;
  const [ours, theirs] = [first, second].map(
    ({ subject, previous }) => previous && REPAIRS.blockId(previous) === subject.parent && previous,
  );
  return !!ours && !!theirs && isSameValue(ours, theirs);
}

function isDoubleVote([{ subject: first }, { subject: second }]: Proof): boolean {
  return first.type === second.type && first.round === second.round;
}

/** An endorser is locked, so whatever else it preendorses later must cite that round or a later one. */
function isAmnesia([{ subject: endorsed }, later]: Proof): boolean {
  return (
    endorsed.type === "endorse" &&
    later.subject.type === "preendorse" &&
    citedRound(later) < endorsed.round &&
    endorsed.round < later.subject.round
  );
}

function readVote(data: unknown): Proof[0] | undefined {
  const { subject, signer, signature, previous }: Record<string, unknown> = Object(data);
  const ballot = parseBallot(subject, "preendorse", "endorse");
  const before = previous === null ? null : parseBallot(previous, "endorse");
  if (!ballot || before === undefined) return undefined;
  if (typeof signer !== "number" || typeof signature !== "string") return undefined;
  return { subject: ballot, signer, signature, previous: before };
}

/** Why this proves nothing, or false if it convicts its signer. */
export function flawInProof(seat: Seat, data: unknown): string | false {
  const [first, second] = Array.isArray(data) && data.length === 2 ? data.map(readVote) : [];
  if (!first || !second) return "it is not two well-formed votes";
  const proof = [first, second] as const;
  if (first.signer !== second.signer) return "its votes have different signers";
  if (!proof.every((vote) => areGenuine(seat, vote.subject, [vote]))) return "a signature is false";
  if (!areRivals(first, second)) return "its votes are not for one level of one chain";
  if (isSameValue(first.subject, second.subject)) return "its votes are for one value";
  return !isDoubleVote(proof) && !isAmnesia(proof) && "a correct baker may cast both votes";
}
