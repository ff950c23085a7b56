import type { Vote } from "@quorate/types";
import type { Fork } from "../fork.ts";
import { type Polka, prevotesOf } from "../polka.ts";
import { DoubleVotes } from "./double-votes.ts";
import { type MissingPolka, suspectsOf } from "./suspects.ts";

export type { MissingPolka };

export interface Accused {
  readonly address: Uint8Array;
  readonly power: bigint;
  /** The votes that show it. */
  readonly votes: Vote[];
}

/** Nobody is listed twice. The two lists are in the set's order, and hold more than a third. */
export interface Verdict {
  /** Signed two conflicting votes. Nothing can clear them. */
  readonly proven: Accused[];
  /** Cast a vote that needs a polka which nobody has shown. Empty once over a third is proven. */
  readonly unjustified: Accused[];
  readonly provenPower: bigint;
  readonly unjustifiedPower: bigint;
  /** What the unjustified have to show. */
  readonly missing: MissingPolka | undefined;
}

function listed({ validators }: Fork, shown: (index: number) => readonly Vote[] | undefined) {
  const accused = validators.validators.flatMap(({ address, power }, index): Accused[] => {
    const votes = shown(index);
    return votes ? [{ address, power, votes: [...votes] }] : [];
  });
  return { accused, power: accused.reduce((sum, { power }) => sum + power, 0n) };
}

/** Checks no signature: the fork and the polkas must be verified. `verifyProof` does both. */
export function audit(fork: Fork, polkas: readonly Polka[]): Verdict {
  const doubles = new DoubleVotes(fork);
  for (const polka of polkas) doubles.add(prevotesOf(polka));
  const suspects = doubles.holdMoreThanAThird ? undefined : suspectsOf(fork, polkas);
  const proven = listed(fork, (index) => doubles.offences.get(index));
  const unjustified = listed(fork, (index) =>
    doubles.offences.has(index) ? undefined : suspects?.votes.get(index),
  );
  return {
    proven: proven.accused,
    unjustified: unjustified.accused,
    provenPower: proven.power,
    unjustifiedPower: unjustified.power,
    missing: suspects?.missing,
  };
}
