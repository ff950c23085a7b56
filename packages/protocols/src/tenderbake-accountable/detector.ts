import type { Seat } from "../kit/index.ts";
import { Committee } from "../tenderbake/committee.ts";
import type { Quorum } from "../tenderbake/index.ts";
import { isSameValue } from "../tenderbake/messages.ts";
import { Bundle } from "./bundle.ts";
import { readRivals } from "./decisions.ts";
import type { Proof } from "./proof.ts";
import type { Decision, Verdict } from "./scheme.ts";

function faultOfBundle(seat: Seat, decision: Decision, bakers: readonly number[]): string | false {
  const { certificate, bundle } = decision;
  const taken = new Bundle(seat);
  taken.offer(bundle);
  const committee = new Committee(seat, certificate.subject.level, bakers, taken);
  if (!committee.signed(certificate)) return "lacks a valid quorum that its votes rest on";
  return taken.size < bundle.length && "has a quorum that is invalid or repeated";
}

/** The bundle's first quorum for the decided value, from this round on. */
function lowestFrom(round: number, { certificate, bundle }: Decision): Quorum {
  return bundle
    .filter(({ subject }) => subject.round >= round && isSameValue(subject, certificate.subject))
    .reduce((lowest, each) => (each.subject.round < lowest.subject.round ? each : lowest));
}

/** Two quorums, one from each side, that no correct baker is in both of. */
function clashOf(early: Decision, late: Decision): [Quorum, Quorum] {
  const { round } = early.certificate.subject;
  if (round === late.certificate.subject.round) return [early.certificate, late.certificate];
  const turn = lowestFrom(round, late);
  if (turn.subject.round === round) return [lowestFrom(round, early), turn];
  // A correct endorser would have cited a round from `round` on, and the bundle would have its quorum.
  return [early.certificate, turn];
}

function proofsOf(early: Decision, late: Decision): Proof[] {
  const [first, second] = clashOf(early, late);
  const others = new Map(second.signatures.map((vote) => [vote.signer, vote]));
  return first.signatures.flatMap((vote): Proof[] => {
    const other = others.get(vote.signer);
    if (!other) return [];
    const one = { ...vote, subject: first.subject, previous: early.previous };
    return [[one, { ...other, subject: second.subject, previous: late.previous }]];
  });
}

/** In place of figure 3. Quorums overlap in over a third, so that many are accused. */
export function detect(
  seat: Seat,
  first: unknown,
  second: unknown,
  bakers: readonly number[],
): Verdict {
  const rivals = readRivals(seat, first, second, bakers);
  if (typeof rivals === "string") return { kind: "refused", why: rivals };
  for (const [at, decision] of rivals.entries()) {
    const fault = faultOfBundle(seat, decision, bakers);
    const whose = at === 0 ? "first" : "second";
    if (fault) return { kind: "refused", why: `the ${whose} decision's bundle ${fault}` };
  }
  const [early, late] = rivals.sort(
    (a, b) => a.certificate.subject.round - b.certificate.subject.round,
  );
  if (isSameValue(early.certificate.subject, late.certificate.subject)) return { kind: "no-fork" };
  const proofs = proofsOf(early, late).sort(([a], [b]) => a.signer - b.signer);
  return { kind: "fork", accused: proofs.map(([{ signer }]) => signer), proofs };
}
