import type { PeerAddress } from "@quorate/runtime";

/** What is known of one node at one address. */
export interface KnownAddress extends PeerAddress {
  /** The subnet of the node that named it. */
  readonly source: string;
  /** When a dial last found the node there, since 1970. Undefined while it is only hearsay. */
  reachedMs: number | undefined;
  /** Failed dials since then. */
  failures: number;
  /** How long links to the node have lasted, in all. */
  linkedSeconds: number;
}

export interface Entry extends KnownAddress {
  readonly subnet: string;
  /** Dials since the last link that lasted. Not stored, so a new start tries everything at once. */
  tries: number;
  /** On the clock that never goes back. */
  triedMs: number;
}

/** A day's good service counts in full. */
const FULL_MARKS_SECONDS = 86_400;

export function isProven(entry: KnownAddress): boolean {
  return entry.reachedMs !== undefined;
}

/** 1 for hearsay, and from 4 to 16 for a node that was reached. Each failure halves it. */
export function quality(entry: KnownAddress): number {
  const service = Math.sqrt(Math.min(entry.linkedSeconds / FULL_MARKS_SECONDS, 1));
  return (isProven(entry) ? 4 + 12 * service : 1) / 2 ** Math.min(entry.failures, 16);
}

/** Whom an entry is charged to: hearsay to who said it, the rest to where it is. */
function sponsorOf(entry: Entry): string {
  return isProven(entry) ? entry.subnet : `said by ${entry.source}`;
}

function countBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): (key: string) => number {
  const counts = new Map<string, number>();
  for (const key of items.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (key) => counts.get(key) ?? 0;
}

/**
 * Draws up to `count` entries, the better ones more often. A sponsor's entries share one chance, so
 * naming many addresses gains it nothing. Each subnet in `taken` makes its entries less likely.
 */
export function draw(
  entries: readonly Entry[],
  count: number,
  taken: readonly string[] = [],
): Entry[] {
  const [ofSponsor, inSubnet] = [countBy(entries, sponsorOf), countBy(taken, String)];
  const weightOf = (entry: Entry): number =>
    quality(entry) / ofSponsor(sponsorOf(entry)) / 16 ** inSubnet(entry.subnet);
  // A race of exponential clocks: each comes first in proportion to its weight.
  return entries
    .map((entry) => ({ entry, arrival: -Math.log(1 - Math.random()) / weightOf(entry) }))
    .sort((a, b) => a.arrival - b.arrival)
    .slice(0, count)
    .map(({ entry }) => entry);
}
