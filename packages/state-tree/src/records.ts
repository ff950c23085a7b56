import type { KeyValueStore } from "@quorate/storage";
import { entryKey, ID_STEP, Kind, kindOf, recordIn, slotOf } from "./bundles.ts";
import type { Branch, Leaf, Node } from "./nodes.ts";
import { NUMBER_BYTES, numberAt } from "./numbers.ts";
import { PageCache } from "./page-cache.ts";
import {
  hasLongValue,
  idOf,
  isStub,
  keyAt,
  leftmostPacked,
  nodeAt,
  shortValueOf,
  storedKeyOf,
  unpack,
} from "./pages.ts";
import { type Text, textOf } from "./text.ts";

/** Of a longer key a page holds this much, then the id of the next piece and the count of pieces. */
export const KEY_HEAD_BYTES = 128;

/** A comparison reads only the pieces that it needs, so long keys cannot slow their neighbours. */
export const KEY_PIECE_BYTES = 1900;

/** The records that hold the rest of a long key. */
export function piecesOf(storedKey: Uint8Array): number[] {
  if (storedKey.length <= KEY_HEAD_BYTES) return [];
  const firstId = numberAt(storedKey, KEY_HEAD_BYTES);
  const length = numberAt(storedKey, KEY_HEAD_BYTES + NUMBER_BYTES);
  return Array.from({ length }, (_, index) => firstId + ID_STEP * index);
}

/** Reads pages, long keys and long values. */
export class Records {
  readonly cache = new PageCache();

  constructor(private readonly store: KeyValueStore) {}

  load(node: Node): Leaf | Branch {
    if (node.kind === "packed" && isStub(node) && !this.cache.get(idOf(node))) {
      const record = this.#read(idOf(node));
      const page = this.cache.newBuffer(record.length);
      page.set(record);
      this.cache.add(idOf(node), page);
    }
    return this.loadOnce(node);
  }

  /** For a page that is unlikely to be needed again, and so is not worth caching. */
  loadOnce(node: Node): Leaf | Branch {
    if (node.kind === "branch") return node;
    if (!isStub(node)) return unpack(node);
    const id = idOf(node);
    return unpack(nodeAt(this.cache.get(id) ?? this.#read(id), 0));
  }

  /** The whole of the least key. */
  keyOf(node: Node): Text {
    const stored = storedKeyOf(node);
    const pieces = piecesOf(stored).map((id) => textOf(this.#read(id)));
    return textOf(stored.subarray(0, KEY_HEAD_BYTES)) + pieces.join("");
  }

  valueOf(leaf: Leaf): Uint8Array {
    return hasLongValue(leaf) ? this.#read(idOf(leaf)) : shortValueOf(leaf);
  }

  /** Negative if `key` comes before the node's least key, and zero if the two are the same. */
  compare(key: Text, node: Node): number {
    const holder = leftmostPacked(node);
    const { bytes } = holder;
    const at = keyAt(holder);
    const length = bytes[at - 1] as number;
    const shared = Math.min(key.length, length, KEY_HEAD_BYTES);
    for (let index = 0; index < shared; index++) {
      const difference = key.charCodeAt(index) - (bytes[at + index] as number);
      if (difference !== 0) return difference;
    }
    if (length <= KEY_HEAD_BYTES || key.length <= KEY_HEAD_BYTES) return key.length - length;
    const firstId = numberAt(bytes, at + KEY_HEAD_BYTES);
    const pieces = numberAt(bytes, at + KEY_HEAD_BYTES + NUMBER_BYTES);
    let result = 0;
    for (let index = 0; result === 0 && index < pieces; index++) {
      const start = KEY_HEAD_BYTES + index * KEY_PIECE_BYTES;
      const end = index === pieces - 1 ? key.length : start + KEY_PIECE_BYTES;
      result = order(key.slice(start, end), textOf(this.#read(firstId + ID_STEP * index)));
    }
    return result;
  }

  #read(id: number): Uint8Array {
    const entry = this.store.get(entryKey(id));
    // A copy, so that the record does not keep its whole bundle in memory.
    const record = entry && kindOf(id) !== Kind.large ? recordIn(entry, slotOf(id)).slice() : entry;
    if (!record?.length) throw new Error(`record ${id} of the application's state is missing`);
    return record;
  }
}

function order(a: Text, b: Text): number {
  if (a < b) return -1;
  return a === b ? 0 : 1;
}
