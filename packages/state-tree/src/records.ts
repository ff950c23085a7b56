import type { KeyValueStore } from "@quorate/storage";
import type { Branch, Leaf, Node, StoredKey } from "./nodes.ts";
import { unpack } from "./pages.ts";
import {
  bytesOf,
  copyText,
  NUMBER_BYTES,
  numberAt,
  numberText,
  type Text,
  textOf,
} from "./text.ts";

/** Of a longer key a page holds this much, then the id of the next piece and the count of pieces. */
export const KEY_HEAD_BYTES = 128;

/** A comparison reads only the pieces that it needs, so long keys cannot slow their neighbours. */
export const KEY_PIECE_BYTES = 1900;

/** Each of the cache's two halves. A page has at most 4.5 KiB. */
const CACHED_PAGES = 4096;

/**
 * Records never change, and their ids only rise, so a block appends to the store. Pages have even
 * ids and the rest odd ones. They are kept apart, as pages are replaced far more often.
 */
export function recordKey(id: number): Uint8Array {
  const key = new Uint8Array(1 + NUMBER_BYTES);
  copyText(id % 2 === 0 ? "P" : "B", key, 0);
  copyText(numberText(id), key, 1);
  return key;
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
  #recent = new Map<number, Text>();
  #older = new Map<number, Text>();

  constructor(private readonly store: KeyValueStore) {}

  load(node: Node): Leaf | Branch {
    if (node.kind === "stub" && !this.#recent.has(node.page)) {
      const page = this.#page(node.page);
      if (this.#recent.size >= CACHED_PAGES)
        [this.#older, this.#recent] = [this.#recent, new Map()];
      this.#recent.set(node.page, page);
    }
    return this.loadOnce(node);
  }

  /** For a page that is unlikely to be needed again, and so is not worth caching. */
  loadOnce(node: Node): Leaf | Branch {
    if (node.kind === "packed") return unpack(node.text);
    return node.kind === "stub" ? unpack(this.#page(node.page)) : node;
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

  #page(id: number): Text {
    return this.#recent.get(id) ?? this.#older.get(id) ?? textOf(this.#read(id));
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
