import type { ProofOp } from "@quorate/proto/crypto";
import type { Entry } from "@quorate/storage";
import { rootHashOf, type Version } from "./history.ts";
import type { Node } from "./nodes.ts";
import { prove } from "./proofs.ts";
import type { Records } from "./records.ts";
import { bytesOf, type Text, textOf } from "./text.ts";

/** The state after one height. Read it at once: later commits reclaim what it refers to. */
export class TreeView {
  readonly height: number;
  readonly hash: Uint8Array;
  readonly #records: Records;
  readonly #root: Node | undefined;

  constructor(records: Records, version: Version) {
    this.height = version.height;
    this.hash = rootHashOf(version);
    this.#records = records;
    this.#root = version.root;
  }

  get(key: Uint8Array): Uint8Array | undefined {
    if (this.#root === undefined) return undefined;
    const records = this.#records;
    const text = textOf(key);
    let node = records.load(this.#root);
    while (node.kind === "branch") {
      node = records.load(records.compare(text, node.right) < 0 ? node.left : node.right);
    }
    return records.compare(text, node) === 0 ? records.valueOf(node) : undefined;
  }

  /** The entries whose keys start with `prefix`, in order. */
  *entries(prefix: Uint8Array): Iterable<Entry> {
    if (this.#root === undefined) return;
    const start = textOf(prefix);
    for (const [key, value] of this.#from(this.#root, start)) {
      if (!key.startsWith(start)) return;
      yield { key: bytesOf(key), value };
    }
  }

  /** An ICS-23 proof that the key has its value, or that it has none. */
  prove(key: Uint8Array): ProofOp {
    return prove(this.#records, this.#root, key);
  }

  *#from(subtree: Node, start: Text): Iterable<[Text, Uint8Array]> {
    const records = this.#records;
    const node = records.load(subtree);
    if (node.kind === "branch") {
      if (records.compare(start, node.right) < 0) yield* this.#from(node.left, start);
      yield* this.#from(node.right, start);
    } else if (records.compare(start, node) <= 0) {
      yield [records.keyOf(node), records.valueOf(node)];
    }
  }
}
