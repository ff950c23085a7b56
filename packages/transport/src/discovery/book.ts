import type { PeerAddress } from "@quorate/runtime";
import { draw, type Entry, isProven, type KnownAddress } from "./entry.ts";
import { dialable, subnetOf } from "./hosts.ts";
import { Shelf } from "./shelf.ts";

export const MAX_SHARED = 100;

const MAX_HEARSAY_FAILURES = 3;
/** A proven address outlasts a long outage. */
const MAX_PROVEN_FAILURES = 16;
const PROVEN_KEPT_MS = 14 * 86_400_000;
/** More than a node dials during the longest pause between two dials of one address. */
const MAX_PACES = 1024;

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
  // Each kind has its own room, so hearsay never displaces what is proven.
  private readonly proven = new Shelf(({ subnet }) => subnet);
  private readonly hearsay = new Shelf(({ source }) => source);
  /** Of dropped entries, which would otherwise be dialled again as soon as a peer names them. */
  private readonly paces = new Map<string, Pick<Entry, "tries" | "triedMs">>();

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
    const pace = this.paces.get(keyOf(address)) ?? { tries: 0, triedMs: -Infinity };
    const entry = { ...known, ...address, subnet, ...pace };
    this.add(entry);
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
      this.drop(other);
    }
    this.add(Object.assign(entry, { reachedMs: nowMs, failures: 0 }));
  }

  /** For a node that is dialled from the config. It is not passed on until it is reached again. */
  doubt(id: string): void {
    for (const entry of this.entriesOf(id)) {
      if (entry.failures > 0) continue;
      entry.failures = 1;
      this.rules.changed();
    }
  }

  /** A node that is cut off drops nothing, since the fault may be its own. */
  fail(entry: Entry, nowMs: number, isCutOff: boolean): void {
    entry.failures++;
    const isHopeless =
      entry.reachedMs === undefined
        ? entry.failures >= MAX_HEARSAY_FAILURES
        : entry.failures >= MAX_PROVEN_FAILURES && nowMs - entry.reachedMs > PROVEN_KEPT_MS;
    const isListed = this.byKey.get(keyOf(entry)) === entry;
    if (isHopeless && isListed && !isCutOff) this.drop(entry);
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
      this.drop(entry);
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

  private add(entry: Entry): void {
    const shelf = this.shelfOf(entry);
    this.byKey.set(keyOf(entry), entry);
    this.paces.delete(keyOf(entry));
    shelf.add(entry);
    for (let loser = shelf.surplus(entry); loser; loser = shelf.surplus(entry)) this.drop(loser);
  }

  private drop(entry: Entry): void {
    const { tries, triedMs } = entry;
    this.byKey.delete(keyOf(entry));
    this.shelfOf(entry).delete(entry);
    if (tries > 0) this.paces.set(keyOf(entry), { tries, triedMs });
    const [oldest = ""] = this.paces.keys();
    if (this.paces.size > MAX_PACES) this.paces.delete(oldest);
  }

  private shelfOf(entry: Entry): Shelf {
    return isProven(entry) ? this.proven : this.hearsay;
  }
}
