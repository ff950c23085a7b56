import { NO_BYTES } from "@quorate/crypto";
import type { Change } from "@quorate/storage";
import { encodeBundle, entryKey, ID_STEP, IDS_PER_BUNDLE, Kind, SLOTS } from "./bundles.ts";
import { leafHash } from "./hashes.ts";
import { branch, LEAF_OVERHEAD, type Leaf, type Node, type Packed } from "./nodes.ts";
import { encodeNumbers } from "./numbers.ts";
import type { PageCache } from "./page-cache.ts";
import {
  encode,
  encodedLength,
  encodeLeaf,
  encodeStub,
  isStub,
  lengthAt,
  type Room,
} from "./pages.ts";
import { KEY_HEAD_BYTES, KEY_PIECE_BYTES } from "./records.ts";
import { bytesOf, type Text, textOf } from "./text.ts";

/** A longer value has a record of its own, so that changing its neighbours does not copy it. */
const LONGEST_INLINE_VALUE_BYTES = 64;
/** A longer value is in no bundle, so that reading its neighbours does not read it. */
const LONGEST_BUNDLED_VALUE_BYTES = 4096;

/** About a dozen leaves or stubs, in 1 to 2 KiB. Fewer levels cost more reads, and more cost bytes. */
const LEVELS_PER_PAGE = 4;

const bandOf = (node: Node): number => Math.max(1, Math.ceil(node.height / LEVELS_PER_PAGE));

class Scratch implements Room {
  bytes = NO_BYTES;
  #used = 0;

  reserve(length: number): number {
    if (this.#used + length > this.bytes.length) {
      this.bytes = new Uint8Array(Math.min(2 * this.bytes.length + 512, 64 * 1024));
      this.#used = 0;
    }
    this.#used += length;
    return this.#used - length;
  }
}

/** New records that are not yet stored. */
export class Draft {
  /** Of each kind, in the order of their ids. */
  readonly #records: [Uint8Array[], Uint8Array[], Uint8Array[]] = [[], [], []];
  readonly #scratch = new Scratch();

  /** `firstId` starts a bundle, and is above every id in use. */
  constructor(
    private readonly firstId: number,
    private readonly cache: PageCache,
  ) {}

  /** The `firstId` of the draft after this one. */
  get nextId(): number {
    const most = Math.max(...this.#records.map(({ length }) => length));
    return this.firstId + Math.ceil(most / SLOTS) * IDS_PER_BUNDLE;
  }

  /** The empty slots of its last bundles. A bundle goes only once all its slots are reclaimed. */
  get unusedIds(): number[] {
    const ids: number[] = [];
    for (const kind of [Kind.page, Kind.small]) {
      for (let place = this.#records[kind].length; place % SLOTS !== 0; place++) {
        ids.push(this.#idAt(kind, place));
      }
    }
    return ids;
  }

  get changes(): Change[] {
    const [pages, small, large] = this.#records;
    const trimmed = pages.map((page) => page.subarray(0, page.length && lengthAt(page, 0)));
    return [
      ...this.#bundles(Kind.small, small),
      // Copies, since a store may keep them for a while, and a view would keep its whole block.
      ...large.map((value, place) => ({
        key: entryKey(this.#idAt(Kind.large, place)),
        value: new Uint8Array(value),
      })),
      ...this.#bundles(Kind.page, trimmed),
    ];
  }

  /** Call once its records are stored. */
  cachePages(): void {
    this.#records[Kind.page].forEach((page, place) => {
      if (page.length > 0) this.cache.add(this.#idAt(Kind.page, place), page);
    });
  }

  /** Takes a page back, if it is one of these. Its slot stays empty. */
  withdraw(id: number): Uint8Array | undefined {
    if (id < this.firstId) return undefined;
    const pages = this.#records[Kind.page];
    const place = (id - this.firstId) / ID_STEP;
    const page = pages[place];
    pages[place] = NO_BYTES;
    return page;
  }

  newLeaf(key: Text, value: Uint8Array, storedKey: Text = this.#storeKey(key)): Leaf {
    const kind = value.length <= LONGEST_BUNDLED_VALUE_BYTES ? Kind.small : Kind.large;
    const kept = value.length <= LONGEST_INLINE_VALUE_BYTES ? value : this.#add(kind, value);
    const size = key.length + value.length + LEAF_OVERHEAD;
    return encodeLeaf(storedKey, size, leafHash(key, value), kept, this.#scratch);
  }

  /** Puts every node of the subtree that is not behind a stub into new pages, and gives its stub. */
  save(node: Node): Packed {
    if (node.kind === "packed" && isStub(node)) return node;
    const top = this.#withinOnePage(node);
    const page = this.cache.newBuffer(encodedLength(top));
    encode(top, page, 0);
    return encodeStub(page, this.#add(Kind.page, page), this.#scratch);
  }

  /** The child, saved if it belongs in a lower page than its parent. */
  childOf(parent: Node, child: Node): Node {
    return bandOf(child) >= bandOf(parent) ? child : this.save(child);
  }

  #withinOnePage(node: Node): Node {
    if (node.kind === "packed" || node.height <= LEVELS_PER_PAGE) return node;
    const left = this.#withinOnePage(this.childOf(node, node.left));
    const right = this.#withinOnePage(this.childOf(node, node.right));
    return left === node.left && right === node.right ? node : branch(left, right);
  }

  #storeKey(key: Text): Text {
    if (key.length <= KEY_HEAD_BYTES) return key;
    const firstId = this.#idAt(Kind.small, this.#records[Kind.small].length);
    let pieces = 0;
    for (let start = KEY_HEAD_BYTES; start < key.length; start += KEY_PIECE_BYTES, pieces++) {
      this.#add(Kind.small, bytesOf(key.slice(start, start + KEY_PIECE_BYTES)));
    }
    return key.slice(0, KEY_HEAD_BYTES) + textOf(encodeNumbers([firstId, pieces]));
  }

  #bundles(kind: Kind, records: readonly Uint8Array[]): Change[] {
    const changes: Change[] = [];
    for (let place = 0; place < records.length; place += SLOTS) {
      const value = encodeBundle(records.slice(place, place + SLOTS));
      changes.push({ key: entryKey(this.#idAt(kind, place)), value });
    }
    return changes;
  }

  #add(kind: Kind, record: Uint8Array): number {
    return this.#idAt(kind, this.#records[kind].push(record) - 1);
  }

  #idAt(kind: Kind, place: number): number {
    return this.firstId + place * ID_STEP + kind;
  }
}
