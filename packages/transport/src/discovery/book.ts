import type { PeerAddress } from "@quorate/runtime";
import {
  countBy,
  draw,
  type Entry,
  isProven,
  type KnownAddress,
  quality,
  sponsorOf,
} from "./entry.ts";
import { dialable, subnetOf } from "./hosts.ts";

/** Proven addresses and hearsay each have this much room, so hearsay never displaces the former. */
export const MAX_ENTRIES = 1024;
/** Of each kind. Room for a large site, or a cloud's region. */
export const MAX_PER_SUBNET = 32;
/** Of hearsay. A little more than one answer holds. */
export const MAX_PER_SOURCE = 128;
export const MAX_SHARED = 100;

const MAX_HEARSAY_FAILURES = 3;
/** A proven address outlasts a long outage. */
const MAX_PROVEN_FAILURES = 16;
const PROVEN_KEPT_MS = 14 * 86_400_000;

export interface BookRules {
  readonly strict: boolean;
  /** True for the nodes that must not be in the book: this one, and the private and the banned. */
  excludes(id: string): boolean;
  changed(): void;
}

function keyOf({ id, host, port }: PeerAddress): string {
  return `${id} ${host} ${port}`;
}

/** The addresses that a node knows. An id may have several, so a lie cannot hide the true one. */
export class AddressBook {
  private readonly byKey = new Map<string, Entry>();

  constructor(private readonly rules: BookRules) {}

  entries(): Entry[] {
    return [...this.byKey.values()];
  }

  restore(known: KnownAddress): Entry | undefined {
    const address = dialable(known, this.rules.strict);
    if (!address || this.rules.excludes(address.id)) return undefined;
    const existing = this.byKey.get(keyOf(address));
    if (existing) return existing;
    const subnet = subnetOf(address.host);
    const entry = { ...known, ...address, subnet, tries: 0, triedMs: -Infinity };
    this.byKey.set(keyOf(entry), entry);
    this.makeRoomFor(entry);
    return entry;
  }

  /** Takes another node's word. Gives the entry, unless the address is not allowed. */
  hear(address: PeerAddress, sourceHost: string): Entry | undefined {
    const source = subnetOf(sourceHost);
    const entry = this.restore({
      ...address,
      source,
      reachedMs: undefined,
      failures: 0,
      linkedSeconds: 0,
    });
    if (entry) this.rules.changed();
    return entry;
  }

  /** A dial found the node here, so its other addresses are stale or false. */
  prove(address: PeerAddress, nowMs: number): void {
    const entry = this.hear(address, address.host);
    if (!entry) return;
    for (const other of this.entriesOf(entry.id)) {
      entry.linkedSeconds = Math.max(entry.linkedSeconds, other.linkedSeconds);
      this.byKey.delete(keyOf(other));
    }
    this.byKey.set(keyOf(entry), Object.assign(entry, { reachedMs: nowMs, failures: 0 }));
    this.makeRoomFor(entry);
  }

  /** A node that is cut off drops nothing, since the fault may be its own. */
  fail(entry: Entry, nowMs: number, isCutOff: boolean): void {
    entry.failures++;
    const isHopeless =
      entry.reachedMs === undefined
        ? entry.failures >= MAX_HEARSAY_FAILURES
        : entry.failures >= MAX_PROVEN_FAILURES && nowMs - entry.reachedMs > PROVEN_KEPT_MS;
    const isListed = this.byKey.get(keyOf(entry)) === entry;
    if (isHopeless && isListed && !isCutOff) this.byKey.delete(keyOf(entry));
    this.rules.changed();
  }

  /** For a link that lasted. `reachedMs` is its end, if this node had dialled it. */
  credit(id: string, seconds: number, reachedMs?: number): void {
    for (const entry of this.entriesOf(id).filter(isProven)) {
      entry.linkedSeconds += Math.round(seconds);
      entry.reachedMs = reachedMs ?? entry.reachedMs;
      entry.tries = 0;
      this.rules.changed();
    }
  }

  forget(id: string): void {
    for (const entry of this.entriesOf(id)) {
      this.byKey.delete(keyOf(entry));
      this.rules.changed();
    }
  }

  /** What another node is told. Never hearsay, so a false address goes no further than one hop. */
  share(askerId: string): PeerAddress[] {
    const good = this.entries().filter(
      (entry) => isProven(entry) && entry.failures === 0 && entry.id !== askerId,
    );
    return draw(good, MAX_SHARED).map(({ id, host, port }) => ({ id, host, port }));
  }

  private entriesOf(id: string): Entry[] {
    return this.entries().filter((entry) => entry.id === id);
  }

  /** At most one has to go for each limit, and going counts for the later limits too. */
  private makeRoomFor(added: Entry): void {
    let kind = this.entries().filter((entry) => isProven(entry) === isProven(added));
    const limits: [number, (entry: Entry) => boolean][] = [
      [MAX_PER_SUBNET, ({ subnet }) => subnet === added.subnet],
      [isProven(added) ? Infinity : MAX_PER_SOURCE, ({ source }) => source === added.source],
      [MAX_ENTRIES, () => true],
    ];
    for (const [limit, applies] of limits) {
      const rivals = kind.filter(applies);
      if (rivals.length <= limit) continue;
      const loser = leastMissed(rivals);
      this.byKey.delete(keyOf(loser));
      kind = kind.filter((entry) => entry !== loser);
    }
  }
}

/** The worst entry of the sponsor with the most. Of equals the newest, so a flood moves nothing. */
function leastMissed(entries: readonly Entry[]): Entry {
  const ofSponsor = countBy(entries, sponsorOf);
  return entries.reduce((loser, entry) => {
    const more = ofSponsor(sponsorOf(entry)) - ofSponsor(sponsorOf(loser));
    return more > 0 || (more === 0 && quality(entry) <= quality(loser)) ? entry : loser;
  });
}
