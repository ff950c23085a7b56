import type { KeyValueStore } from "@quorate/storage";
import type { Branch, Leaf, Node, StoredKey } from "./nodes.ts";
import { decodePage } from "./pages.ts";
import { bytesOf, NUMBER_BYTES, numberAt, numberText, type Text, textOf } from "./text.ts";

/** Of a longer key a page holds this much, then the id of the next piece and the count of pieces. */
export const KEY_HEAD_BYTES = 128;

/** A comparison reads only the pieces that it needs, so long keys cannot slow their neighbours. */
export const KEY_PIECE_BYTES = 1900;

/** Each of the cache's two halves. A page takes about 4 KiB of memory, and at most 9. */
const CACHED_PAGES = 1024;

/**
 * Records never change, and their ids only rise, so a block appends to the store. Pages have even
 * ids and the rest odd ones. They are kept apart, as pages are replaced far more often.
 */
export function recordKey(id: number): Uint8Array {
  return bytesOf((id % 2 === 0 ? "P" : "B") + numberText(id));
}

/** The records that hold the rest of a long key. */
export function piecesOf(key: StoredKey): number[] {
  if (key.length <= KEY_HEAD_BYTES) return [];
  const firstId = numberAt(key, KEY_HEAD_BYTES);
  const length = numberAt(key, KEY_HEAD_BYTES + NUMBER_BYTES);
  return Array.from({ length }, (_, index) => firstId + 2 * index);
}

/** Reads pages, long keys and long values. */
export class Records {
  #recent = new Map<number, Leaf | Branch>();
  #older = new Map<number, Leaf | Branch>();

  constructor(private readonly store: KeyValueStore) {}

  load(node: Node): Leaf | Branch {
    if (node.kind !== "stub") return node;
    const recent = this.#recent.get(node.page);
    if (recent !== undefined) return recent;
    const top = this.loadOnce(node);
    if (this.#recent.size >= CACHED_PAGES) [this.#older, this.#recent] = [this.#recent, new Map()];
    this.#recent.set(node.page, top);
    return top;
  }

  /** For a page that is unlikely to be needed again, and so is not worth caching. */
  loadOnce(node: Node): Leaf | Branch {
    if (node.kind !== "stub") return node;
    const cached = this.#recent.get(node.page) ?? this.#older.get(node.page);
    return cached ?? (decodePage(textOf(this.#read(node.page))) as Leaf | Branch);
  }

  /** The whole of the least key. */
  keyOf({ first }: Node): Text {
    const pieces = piecesOf(first).map((id) => textOf(this.#read(id)));
    return first.slice(0, KEY_HEAD_BYTES) + pieces.join("");
  }

  valueOf({ value }: Leaf): Uint8Array {
    return typeof value === "string" ? bytesOf(value) : this.#read(value);
  }

  /** Negative if `key` comes first, and zero if the two are the same. */
  compare(key: Text, stored: StoredKey): number {
    if (stored.length <= KEY_HEAD_BYTES) return order(key, stored);
    let result = order(key.slice(0, KEY_HEAD_BYTES), stored.slice(0, KEY_HEAD_BYTES));
    const firstId = numberAt(stored, KEY_HEAD_BYTES);
    const pieces = numberAt(stored, KEY_HEAD_BYTES + NUMBER_BYTES);
    for (let index = 0; result === 0 && index < pieces; index++) {
      const start = KEY_HEAD_BYTES + index * KEY_PIECE_BYTES;
      const end = index === pieces - 1 ? key.length : start + KEY_PIECE_BYTES;
      result = order(key.slice(start, end), textOf(this.#read(firstId + 2 * index)));
    }
    return result;
  }

  #read(id: number): Uint8Array {
    const record = this.store.get(recordKey(id));
    if (record === undefined) throw new Error(`record ${id} of the application's state is missing`);
    return record;
  }
}

function order(a: Text, b: Text): number {
  if (a < b) return -1;
  return a === b ? 0 : 1;
}
