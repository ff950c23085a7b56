// What both detectors check before they accuse.
import type { Seat } from "../kit/index.ts";
import { Committee, plainNotary } from "../tenderbake/committee.ts";
import { parseBallot, parseQuorums } from "../tenderbake/parse.ts";
import { areRivals } from "./proof.ts";
import type { Decision } from "./scheme.ts";

/** A copy with only the known fields, or what is wrong with it. */
function read(seat: Seat, data: unknown, bakers: readonly number[]): Decision | string {
  const parts: Partial<Record<keyof Decision, unknown>> = Object(data);
  const [certificate] = parseQuorums([parts.certificate], "endorse") ?? [];
  if (!certificate) return "certificate is malformed";
  const previous = parts.previous === null ? null : parseBallot(parts.previous, "endorse");
  if (previous === undefined) return "previous ballot is malformed";
  const bundle = parseQuorums(parts.bundle, "preendorse");
  if (!bundle) return "bundle is malformed";
  const committee = new Committee(seat, certificate.subject.level, bakers, plainNotary(seat));
  if (!committee.signed(certificate))
    return "certificate is not signed by a quorum of the committee";
  return { certificate, previous, bundle };
}

/** Two certified decisions for one place of one chain, or why they are not. */
export function readRivals(
  seat: Seat,
  first: unknown,
  second: unknown,
  bakers: readonly number[],
): [Decision, Decision] | string {
  const [ours, theirs] = [read(seat, first, bakers), read(seat, second, bakers)];
  if (typeof ours === "string") return `the first decision's ${ours}`;
  if (typeof theirs === "string") return `the second decision's ${theirs}`;
  const [one, other] = [
    { ...ours, ...ours.certificate },
    { ...theirs, ...theirs.certificate },
  ];
  if (one.subject.level !== other.subject.level) {
    return `the decisions are of levels ${one.subject.level} and ${other.subject.level}`;
  }
  return areRivals(one, other) ? [ours, theirs] : "the decisions do not extend one chain";
}
