import { branchHash } from "./hashes.ts";
import type { Text } from "./text.ts";

/** A short key itself, or the start of a long one and where the rest is. See `records.ts`. */
export type StoredKey = Text;

/** What a leaf adds to a subtree's size besides its key and value. It bounds a chunk's leaves. */
export const LEAF_OVERHEAD = 32;

interface Subtree {
  /** Its least key. */
  readonly first: StoredKey;
  readonly height: number;
  /** The bytes of its keys and values, and each leaf's overhead. Snapshots are cut by this. */
  readonly size: number;
}

export interface Leaf extends Subtree {
  readonly kind: "leaf";
  readonly hash: Text;
  /** A short value itself, or the id of the record that holds a long one. */
  readonly value: Text | number;
}

export interface Branch extends Subtree {
  readonly kind: "branch";
  /** Empty until it is needed, so that a branch which rebalancing discards is never hashed. */
  hash: Text;
  readonly left: Node;
  readonly right: Node;
}

/** Stands for a subtree whose top is stored in another page. */
export interface Stub extends Subtree {
  readonly kind: "stub";
  readonly hash: Text;
  readonly page: number;
}

/** A branch that is still as its page has it. */
export interface Packed extends Subtree {
  readonly kind: "packed";
  readonly hash: Text;
  readonly text: Text;
}

export type Node = Leaf | Branch | Stub | Packed;

export function leaf(first: StoredKey, size: number, hash: Text, value: Text | number): Leaf {
  return { kind: "leaf", first, height: 0, size, hash, value };
}

export function branch(left: Node, right: Node, hash: Text = ""): Branch {
  const height = 1 + Math.max(left.height, right.height);
  const size = left.size + right.size;
  return { kind: "branch", first: left.first, height, size, hash, left, right };
}

export function stub({ first, height, size }: Subtree, hash: Text, page: number): Stub {
  return { kind: "stub", first, height, size, hash, page };
}

export function packed({ first, height, size }: Subtree, hash: Text, text: Text): Packed {
  return { kind: "packed", first, height, size, hash, text };
}

export function hashOf(node: Node): Text {
  if (node.kind === "branch" && node.hash === "") {
    node.hash = branchHash(hashOf(node.left), hashOf(node.right));
  }
  return node.hash;
}
