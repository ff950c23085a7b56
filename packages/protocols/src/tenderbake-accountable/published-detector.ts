// Figure 3 as printed. It checks no justification; we ignore those that no quorum has signed.
import type { Seat, Signature } from "../kit/index.ts";
import { Committee, plainNotary } from "../tenderbake/committee.ts";
import type { Quorum } from "../tenderbake/index.ts";
import { isSameValue } from "../tenderbake/messages.ts";
import { parseQuorums } from "../tenderbake/parse.ts";
import { readRivals } from "./decisions.ts";
import type { Decision, Verdict } from "./scheme.ts";

export function justificationsOf(vote: Signature): readonly unknown[] {
  return "justifications" in vote && Array.isArray(vote.justifications) ? vote.justifications : [];
}

/** Lines 65-69. */
function refinement(endorsements: Quorum, round: number, committee: Committee): Quorum {
  const [lowest = endorsements] = endorsements.signatures
    .flatMap(justificationsOf)
    .flatMap((each) => parseQuorums([each], "preendorse") ?? [])
    .filter((quorum) => quorum.subject.round > round && committee.signed(quorum))
    .sort((first, second) => first.subject.round - second.subject.round);
  return lowest;
}

/** Lines 58-64. A block names its round (section 3), so one value decided twice is a fork too. */
export function detectAsPrinted(
  seat: Seat,
  first: unknown,
  second: unknown,
  bakers: readonly number[],
): Verdict {
  const rivals = readRivals(seat, first, second, bakers);
  if (typeof rivals === "string") return { kind: "refused", why: rivals };
  // The copies that were checked have lost their justifications.
  const both: [Quorum, Quorum] = [
    (first as Decision).certificate,
    (second as Decision).certificate,
  ];
  const [early, late] = both.sort((a, b) => a.subject.round - b.subject.round);
  const { level, round } = early.subject;
  const isOneRound = round === late.subject.round;
  if (isOneRound && isSameValue(early.subject, late.subject)) return { kind: "no-fork" };
  const committee = new Committee(seat, level, bakers, plainNotary(seat));
  const other = isOneRound ? late : refinement(late, round, committee);
  const signers = new Set(other.signatures.map(({ signer }) => signer));
  const accused = early.signatures.map(({ signer }) => signer).filter((it) => signers.has(it));
  return { kind: "fork", accused: accused.sort((a, b) => a - b), proofs: [] };
}
