import type { Link } from "@quorate/protocols/granular";
import { CALM, type Conditions } from "../../conditions.ts";
import type { Packet } from "../../entrant.ts";

export function cliqueOf(nodes: readonly number[]): Link[] {
  return nodes.flatMap((one, at) => nodes.slice(at + 1).map((other): Link => [one, other]));
}

/** Node 0 leads the first view. */
export const TRIANGLE: Conditions = {
  ...CALM,
  validators: 3,
  delayMs: [0, 100],
  stableAtMs: 3000,
  unstableDelayMs: 3000,
  synchronousLinks: cliqueOf([0, 1, 2]),
  faulty: { 0: "equivocation" },
};

export const [FIRST, LAST] = [0, 6];
export const RELAYS: readonly number[] = [4, 5];
const PATH = [FIRST, ...RELAYS, LAST];

/**
 * Four correct nodes in a row, and three faulty ones, linked to all, that lead views 2 to 4. This is
 * sufficient, with d = 3. No correct node hears a quorum of correct nodes before stability.
 */
export const ROW: Conditions = {
  ...TRIANGLE,
  validators: 7,
  stableAtMs: 6000,
  unstableDelayMs: 6000,
  synchronousLinks: cliqueOf([0, 1, 2, 3, 4, 5, 6]).filter(
    (link) =>
      !link.every((node) => PATH.includes(node)) ||
      PATH.indexOf(link[1]) === PATH.indexOf(link[0]) + 1,
  ),
  faulty: { 1: "equivocation", 2: "equivocation", 3: "equivocation" },
  heights: 2,
};

/** Faulty nodes' links take no time, and all others as long as the model lets them. */
export function slowest(conditions: Conditions): (packet: Packet<unknown>) => number {
  const { faulty, synchronousLinks, stableAtMs, delayMs } = conditions;
  return ({ from, to, sentAtMs }) => {
    if (from in faulty || to in faulty) return 0;
    const isSynchronous = synchronousLinks.some((link) => link.includes(from) && link.includes(to));
    return delayMs[1] + (isSynchronous ? 0 : Math.max(0, stableAtMs - sentAtMs));
  };
}
