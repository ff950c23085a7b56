import type { Change } from "@quorate/storage";
import { leafHash } from "./hashes.ts";
import {
  hashOf,
  LEAF_OVERHEAD,
  type Leaf,
  leaf,
  type Node,
  type StoredKey,
  type Stub,
  stub,
} from "./nodes.ts";
import { encodePage } from "./pages.ts";
import { KEY_HEAD_BYTES, KEY_PIECE_BYTES, recordKey } from "./records.ts";
import { bytesOf, numberText, type Text, textOf } from "./text.ts";

/** A longer value has a record of its own, so that changing its neighbours does not copy it. */
const LONGEST_INLINE_VALUE_BYTES = 64;

/** About a dozen leaves or stubs, in 1 to 2 KiB. Fewer levels cost more reads, and more cost bytes. */
const LEVELS_PER_PAGE = 4;

const bandOf = (node: Node): number => Math.max(1, Math.ceil(node.height / LEVELS_PER_PAGE));

/** New records that are not yet stored. */
export class Draft {
  readonly #records = new Map<number, Uint8Array>();

  /** `nextId` is even, and above every id in use. */
  constructor(public nextId: number) {}

  get changes(): Change[] {
    return Array.from(this.#records, ([id, value]) => ({ key: recordKey(id), value }));
  }

  /** Takes a page back, if it is one of these. */
  withdraw(id: number): Text | undefined {
    const page = this.#records.get(id);
    this.#records.delete(id);
    return page && textOf(page);
  }

  newLeaf(key: Text, value: Uint8Array, stored: StoredKey = this.#storeKey(key)): Leaf {
    const kept = value.length <= LONGEST_INLINE_VALUE_BYTES ? textOf(value) : this.#add(value, 1);
    return leaf(stored, key.length + value.length + LEAF_OVERHEAD, leafHash(key, value), kept);
  }

  /** Puts every node of the subtree that is not behind a stub into new pages. */
  save(node: Node): Stub {
    if (node.kind === "stub") return node;
    const page = encodePage(node, this.childOf);
    return stub(node, hashOf(node), this.#add(Buffer.from(page, "latin1"), 0));
  }

  /** The child, saved if it belongs in a lower page than its parent. */
  readonly childOf = (parent: Node, child: Node): Node =>
    bandOf(child) >= bandOf(parent) ? child : this.save(child);

  #storeKey(key: Text): StoredKey {
    if (key.length <= KEY_HEAD_BYTES) return key;
    const firstId = this.nextId + 1;
    let pieces = 0;
    for (let start = KEY_HEAD_BYTES; start < key.length; start += KEY_PIECE_BYTES, pieces++) {
      this.#add(bytesOf(key.slice(start, start + KEY_PIECE_BYTES)), 1);
    }
    return key.slice(0, KEY_HEAD_BYTES) + numberText(firstId) + numberText(pieces);
  }

  #add(value: Uint8Array, parity: 0 | 1): number {
    const id = this.nextId + parity;
    this.nextId += 2;
    this.#records.set(id, value);
    return id;
  }
}
