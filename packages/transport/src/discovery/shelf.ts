import { type Entry, quality } from "./entry.ts";

export const MAX_ENTRIES = 1024;
/** Room for a large site, or a cloud's region. */
export const MAX_PER_SUBNET = 32;
/** A little more than one answer holds. */
export const MAX_PER_SPONSOR = 128;

const NONE: ReadonlySet<Entry> = new Set();

class Groups {
  private readonly byName = new Map<string, Set<Entry>>();

  constructor(readonly nameOf: (entry: Entry) => string) {}

  of(entry: Entry): ReadonlySet<Entry> {
    return this.byName.get(this.nameOf(entry)) ?? NONE;
  }

  add(entry: Entry): void {
    const name = this.nameOf(entry);
    this.byName.set(name, (this.byName.get(name) ?? new Set<Entry>()).add(entry));
  }

  delete(entry: Entry): void {
    const group = this.byName.get(this.nameOf(entry));
    if (group?.delete(entry) && group.size === 0) this.byName.delete(this.nameOf(entry));
  }

  largest(): Entry[] {
    const groups = [...this.byName.values()];
    const most = Math.max(...groups.map(({ size }) => size));
    const entries: Entry[] = [];
    for (const group of groups) if (group.size === most) entries.push(...group);
    return entries;
  }
}

/**
 * The room for one kind of address. It is indexed, as peers can name a thousand new addresses a
 * second, and each of them displaces another.
 */
export class Shelf {
  private readonly all = new Set<Entry>();
  private readonly subnets = new Groups(({ subnet }) => subnet);
  private readonly sponsors: Groups;

  constructor(sponsorOf: (entry: Entry) => string) {
    this.sponsors = new Groups(sponsorOf);
  }

  add(entry: Entry): void {
    for (const index of [this.all, this.subnets, this.sponsors]) index.add(entry);
  }

  delete(entry: Entry): void {
    for (const index of [this.all, this.subnets, this.sponsors]) index.delete(entry);
  }

  /** The next to go now that this one was added: the worst entry of the sponsor with the most. */
  surplus(added: Entry): Entry | undefined {
    const [neighbours, siblings] = [this.subnets.of(added), this.sponsors.of(added)];
    if (neighbours.size > MAX_PER_SUBNET) {
      const sponsors = new Groups((entry) => this.sponsors.nameOf(entry));
      for (const entry of neighbours) sponsors.add(entry);
      return worst(sponsors.largest(), added);
    }
    if (siblings.size > MAX_PER_SPONSOR) return worst([...siblings], added);
    return this.all.size > MAX_ENTRIES ? worst(this.sponsors.largest(), added) : undefined;
  }
}

/** Of equals the one just added, so that a flood moves nothing. */
function worst(entries: readonly Entry[], added: Entry): Entry | undefined {
  const qualities = entries.map(quality);
  const least = Math.min(...qualities);
  if (quality(added) === least && entries.includes(added)) return added;
  return entries[qualities.lastIndexOf(least)];
}
