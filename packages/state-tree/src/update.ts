// One pass over an AVL tree applies all of a block's writes. The shape that results is part of
// the root hash, so any change to these rules is a change to the applications' consensus rules.
import type { Change } from "@quorate/storage";
import type { Draft } from "./draft.ts";
import { type Branch, branch, type Leaf, type Node } from "./nodes.ts";
import { hasLongValue, idOf, isStub, nodeAt, storedKeyOf, unpack } from "./pages.ts";
import { piecesOf, type Records } from "./records.ts";
import { type Text, textOf } from "./text.ts";

function balancedOver(leaves: readonly Leaf[], from = 0, to = leaves.length): Node | undefined {
  if (to - from <= 1) return leaves[from];
  const middle = (from + to + 1) >>> 1;
  return branch(
    balancedOver(leaves, from, middle) as Node,
    balancedOver(leaves, middle, to) as Node,
  );
}

export class Update {
  /** The records that the old tree needs and the new one does not. */
  readonly staleIds: number[] = [];
  readonly #values = new Map<Text, Uint8Array | undefined>();
  readonly #keys: Text[];

  constructor(
    private readonly records: Records,
    private readonly draft: Draft,
    writes: Iterable<Change>,
  ) {
    for (const { key, value } of writes) {
      if (key.length === 0 || value?.length === 0) {
        throw new RangeError("ICS-23 cannot prove an empty key or value");
      }
      this.#values.set(textOf(key), value);
    }
    this.#keys = [...this.#values.keys()].sort();
  }

  applyTo(root: Node | undefined): Node | undefined {
    const count = this.#keys.length;
    return root ? this.#apply(root, 0, count) : balancedOver(this.#newLeaves(0, count, []));
  }

  /** Applies the writes from place `from` up to place `to`. */
  #apply(subtree: Node, from: number, to: number): Node | undefined {
    if (from === to) return subtree;
    const node = this.#open(subtree);
    if (node.kind === "packed") return this.#applyAtLeaf(node, from, to);
    const middle = this.#placeOf(node.right, from, to);
    const left = this.#applyToChild(node, node.left, from, middle);
    const right = this.#applyToChild(node, node.right, middle, to);
    return left && right ? this.#join(left, right) : (left ?? right);
  }

  /** A finished page is saved at once: a block's worth of live nodes would slow every collection. */
  #applyToChild(parent: Branch, child: Node, from: number, to: number): Node | undefined {
    const updated = this.#apply(child, from, to);
    return updated && this.draft.childOf(parent, updated);
  }

  #applyAtLeaf(old: Leaf, from: number, to: number): Node | undefined {
    const place = this.#placeOf(old, from, to);
    const leaves = this.#newLeaves(from, place, []);
    const key = this.#keys[place] as Text;
    if (place === to || this.records.compare(key, old) !== 0) {
      leaves.push(old);
      return balancedOver(this.#newLeaves(place, to, leaves));
    }
    if (hasLongValue(old)) this.staleIds.push(idOf(old));
    const value = this.#values.get(key);
    if (value !== undefined) leaves.push(this.draft.newLeaf(key, value, textOf(storedKeyOf(old))));
    else for (const id of piecesOf(storedKeyOf(old))) this.staleIds.push(id);
    return balancedOver(this.#newLeaves(place + 1, to, leaves));
  }

  #newLeaves(from: number, to: number, leaves: Leaf[]): Leaf[] {
    for (let place = from; place < to; place++) {
      const key = this.#keys[place] as Text;
      const value = this.#values.get(key);
      if (value !== undefined) leaves.push(this.draft.newLeaf(key, value));
    }
    return leaves;
  }

  /** The first place in the span whose key is not below the least of `bound`. */
  #placeOf(bound: Node, from: number, to: number): number {
    let low = from;
    for (let high = to; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.records.compare(this.#keys[middle] as Text, bound) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Hangs the shorter tree on the near edge of the taller, where their heights match. */
  #join(left: Node, right: Node): Node {
    if (left.height > right.height + 1) {
      const taller = this.#open(left) as Branch;
      return this.#rotated(taller.left, this.#join(taller.right, right));
    }
    if (right.height > left.height + 1) {
      const taller = this.#open(right) as Branch;
      return this.#rotated(this.#join(left, taller.left), taller.right);
    }
    return branch(left, right);
  }

  /** A balanced branch over two subtrees whose heights differ by at most two. */
  #rotated(left: Node, right: Node): Node {
    if (left.height > right.height + 1) {
      const { left: outer, right: inner } = this.#open(left) as Branch;
      if (outer.height >= inner.height) return branch(outer, branch(inner, right));
      const middle = this.#open(inner) as Branch;
      return branch(branch(outer, middle.left), branch(middle.right, right));
    }
    if (right.height > left.height + 1) {
      const { left: inner, right: outer } = this.#open(right) as Branch;
      if (outer.height >= inner.height) return branch(branch(left, inner), outer);
      const middle = this.#open(inner) as Branch;
      return branch(branch(left, middle.left), branch(middle.right, outer));
    }
    return branch(left, right);
  }

  /** Takes a page apart: those of its nodes that survive are saved again. */
  #open(node: Node): Leaf | Branch {
    if (node.kind === "packed" && isStub(node)) {
      const id = idOf(node);
      this.staleIds.push(id);
      const unstored = this.draft.withdraw(id);
      if (unstored !== undefined) return unpack(nodeAt(unstored, 0));
    }
    return this.records.loadOnce(node);
  }
}
