import { HASH_BYTES, joinKeys, mapKey } from "@quorate/crypto";
import type { JournalFrame } from "@quorate/proto/mempool_journal";
import { txKey } from "@quorate/types";
import { ownBytes } from "../entry.ts";

/** At least what a note takes on disk beside its content. */
const NOTE_OVERHEAD_BYTES = 56;
/** Bounds how long encoding one frame holds up the event loop. */
const FRAME_TX_BYTES = 4 * 1024 * 1024;

/** The latest news of one acknowledged transaction: its bytes, or why it was dropped. */
export interface Note<Content = Uint8Array | string> {
  readonly key: string;
  readonly order: number;
  readonly content: Content;
  /** The file that holds it. Zero until it has been written. */
  file: number;
}

/** A frame to write, and the notes in it. */
export interface Draft {
  readonly frame: JournalFrame;
  readonly notes: Note[];
}

const bytesOf = ({ content }: Note): number => NOTE_OVERHEAD_BYTES + content.length;
const byOrder = (a: Note, b: Note): number => a.order - b.order;

/** What reading the journal would give, if all of it were written. */
export class Notes {
  readonly kept = new Map<string, Note<Uint8Array>>();
  readonly dropped = new Map<string, Note<string>>();
  bytes = 0;
  nextOrder = 1;

  constructor(private readonly maxDropped: number) {}

  add(key: string, content: Uint8Array | string, order = this.nextOrder, file = 0): Note {
    this.delete(key);
    this.nextOrder = Math.max(this.nextOrder, order + 1);
    const note = { key, order, content, file };
    (typeof content === "string" ? this.dropped : this.kept).set(key, note as Note<never>);
    this.bytes += bytesOf(note);
    return note;
  }

  delete(key: string): boolean {
    const note = this.kept.get(key) ?? this.dropped.get(key);
    if (!note) return false;
    this.bytes -= bytesOf(note);
    return this.kept.delete(key) || this.dropped.delete(key);
  }

  inFile(file: number): Note[] {
    const notes: Note[] = [];
    for (const note of this.dropped.values()) if (note.file === file) notes.push(note);
    for (const note of this.kept.values()) if (note.file === file) notes.push(note);
    return notes;
  }

  /** Forgets the oldest drops beyond the bound, and returns their keys. */
  trim(): string[] {
    const keys: string[] = [];
    for (const key of this.dropped.keys()) {
      if (this.dropped.size <= this.maxDropped) break;
      this.delete(key);
      keys.push(key);
    }
    return keys;
  }

  apply({ committed, dropped, keptTxs, keptOrders }: JournalFrame, file: number): void {
    for (let offset = 0; offset < committed.length; offset += HASH_BYTES) {
      this.delete(mapKey(committed.subarray(offset, offset + HASH_BYTES)));
    }
    for (const { hash, reason, order } of dropped) this.add(mapKey(hash), reason, order, file);
    for (const [index, tx] of keptTxs.entries()) {
      this.add(txKey(tx), ownBytes(tx), Number(keptOrders[index]), file);
    }
  }

  /** Notes that were copied to a newer file are read out of turn. */
  sort(): void {
    const notes = [...this.kept.values(), ...this.dropped.values()].sort(byOrder);
    for (const { key, content, order, file } of notes) this.add(key, content, order, file);
  }
}

/** The first frame has every removal, so that no crash leaves a cursor ahead of them. */
export function draftFrames(cursor: number, committed: string[], notes: Iterable<Note>): Draft[] {
  const blank = (keys: string[]): Draft => ({
    frame: {
      cursor,
      committed: joinKeys(keys),
      dropped: [],
      keptTxs: [],
      keptOrders: [],
    },
    notes: [],
  });
  const first = blank(committed);
  const drafts = [first];
  let [last, bytes] = [first, 0];
  for (const note of notes) {
    const { key, order, content } = note;
    if (typeof content === "string") {
      first.frame.dropped.push({ order, hash: Buffer.from(key, "latin1"), reason: content });
      first.notes.push(note);
      continue;
    }
    if (bytes >= FRAME_TX_BYTES) {
      [last, bytes] = [blank([]), 0];
      drafts.push(last);
    }
    last.frame.keptTxs.push(content);
    last.frame.keptOrders.push(BigInt(order));
    last.notes.push(note);
    bytes += bytesOf(note);
  }
  return drafts;
}
