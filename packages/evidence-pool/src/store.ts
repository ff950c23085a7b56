// Format 1. Table `h` has one key, whose value is the cursor. Tables `p` (pending) and `c`
// (committed) map an offence's height and name to an encoded tendermint.types.Evidence.
import { concatBytes, toHex, utf8 } from "@quorate/crypto";
import { messageOf, takingTurns, UserError } from "@quorate/runtime";
import {
  bytesKey,
  type Change,
  type Disk,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import { CallError } from "@quorate/transport";
import { type Evidence, evidenceHeight, offenceOf } from "@quorate/types";
import { decodeEvidence, encodeEvidence } from "./encoding.ts";

const PATH = "data/evidence";
const FORMAT_VERSION = 1;
const CURSOR_KEY = bytesKey("h");

/** A double vote has under 512 bytes, so all of them fit one message on the bus. */
export const MAX_PENDING = 1024;
/** One piece is enough to punish, and an offender can sign any number. */
const MAX_PER_OFFENDER = 32;
/** Keeps one write small. The rest go with later blocks. */
const MAX_PRUNED = 256;

export type Addition = "added" | "known" | "no_room";

function keyOf(table: "p" | "c", evidence: Evidence): Uint8Array {
  // Not an attack's common height, of which anyone can choose another.
  const { height } =
    evidence.kind === "duplicate-vote" ? evidence.voteA : evidence.conflicting.header;
  return concatBytes([heightKey(table, height), utf8(offenceOf(evidence))]);
}

function removalOf(evidence: Evidence): Change {
  return removal(keyOf("p", evidence));
}

/** One piece per offence, and the offences seen in blocks. Shows only what is on disk. */
export class EvidenceStore {
  /** Every block up to this height has been looked at. Undefined until the chain is first read. */
  cursor: number | undefined;
  /** Rises whenever the pending evidence changes. */
  revision = 0;
  private readonly held = new Map<string, Evidence>();
  private readonly byOffender = new Map<string, Set<Evidence>>();
  private readonly turns = takingTurns();
  private closed = false;

  private constructor(private readonly store: KeyValueStore) {
    const cursor = store.get(CURSOR_KEY);
    this.cursor = cursor && heightOfKey(cursor);
    for (const { value } of store.range(wholeTable("p"))) this.hold(decodeEvidence(value));
  }

  static async open(disk: Disk): Promise<EvidenceStore> {
    const store = await disk.openStore(PATH, FORMAT_VERSION);
    try {
      return new EvidenceStore(store);
    } catch (cause) {
      await store.close();
      throw new UserError(`${disk.locate(PATH)} is damaged: ${messageOf(cause)}`, { cause });
    }
  }

  get size(): number {
    return this.held.size;
  }

  /** Oldest offence first. */
  pending(): Evidence[] {
    return [...this.held.values()].sort((a, b) => evidenceHeight(a) - evidenceHeight(b));
  }

  /** Why `add` would not take the evidence now, if it would not. */
  obstacle(evidence: Evidence): Exclude<Addition, "added"> | undefined {
    if (this.held.has(offenceOf(evidence)) || this.store.get(keyOf("c", evidence))) return "known";
    const own = this.byOffender.get(offenderOf(evidence))?.size ?? 0;
    if (own >= MAX_PER_OFFENDER) return "no_room";
    return this.size < MAX_PENDING || this.largestShare().size > own + 1 ? undefined : "no_room";
  }

  /** When the store is full, the offender with the most pieces gives one up. */
  add(evidence: Evidence): Promise<Addition> {
    return this.inTurn(async () => {
      const obstacle = this.obstacle(evidence);
      if (obstacle) return obstacle;
      const displaced = this.size < MAX_PENDING ? [] : [...this.largestShare()].slice(-1);
      const put = { key: keyOf("p", evidence), value: encodeEvidence(evidence) };
      await this.store.write([put, ...displaced.map(removalOf)]);
      for (const piece of displaced) this.release(piece);
      this.hold(evidence);
      return "added";
    });
  }

  /** Records that blocks hold these offences, and with them any new cursor. */
  markCommitted(pieces: readonly Evidence[], cursor?: number): Promise<void> {
    return this.inTurn(async () => {
      const changes = pieces.flatMap((piece) => [
        removalOf(piece),
        { key: keyOf("c", piece), value: encodeEvidence(piece) },
      ]);
      if (cursor !== undefined) changes.push({ key: CURSOR_KEY, value: heightKey("h", cursor) });
      if (changes.length > 0) await this.store.write(changes);
      for (const piece of pieces) this.release(piece);
      this.cursor = cursor ?? this.cursor;
    });
  }

  dropObsolete(isObsolete: (evidence: Evidence) => boolean): Promise<void> {
    return this.inTurn(async () => {
      const obsolete = [...this.held.values()].filter(isObsolete);
      const changes = obsolete.map(removalOf);
      for (const { key, value } of this.store.range({ ...wholeTable("c"), limit: MAX_PRUNED })) {
        if (!isObsolete(decodeEvidence(value))) break;
        changes.push(removal(key));
      }
      if (changes.length > 0) await this.store.write(changes);
      for (const piece of obsolete) this.release(piece);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.turns(() => this.store.close());
  }

  /** Each update decides on what the one before it wrote. */
  private inTurn<Value>(update: () => Promise<Value>): Promise<Value> {
    if (this.closed) {
      return Promise.reject(new CallError("unavailable", "the evidence service is stopping"));
    }
    return this.turns(update);
  }

  private largestShare(): ReadonlySet<Evidence> {
    return [...this.byOffender.values()].reduce((a, b) => (b.size > a.size ? b : a));
  }

  private hold(evidence: Evidence): void {
    const offender = offenderOf(evidence);
    this.revision++;
    this.held.set(offenceOf(evidence), evidence);
    this.byOffender.set(offender, (this.byOffender.get(offender) ?? new Set()).add(evidence));
  }

  private release(ofOffence: Evidence): void {
    const evidence = this.held.get(offenceOf(ofOffence));
    if (!evidence) return;
    this.revision++;
    this.held.delete(offenceOf(evidence));
    const share = this.byOffender.get(offenderOf(evidence));
    share?.delete(evidence);
    if (share?.size === 0) this.byOffender.delete(offenderOf(evidence));
  }
}

/** Attacks are large and take a third of the power, so all of them have one share. */
function offenderOf(evidence: Evidence): string {
  return evidence.kind === "duplicate-vote" ? toHex(evidence.voteA.validatorAddress) : "attackers";
}
