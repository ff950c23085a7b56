/** What a leaf adds to a subtree's size besides its key and value. It bounds a chunk's leaves. */
export const LEAF_OVERHEAD = 32;

interface Subtree {
  readonly height: number;
  /** The bytes of its keys and values, and each leaf's overhead. Snapshots are cut by this. */
  readonly size: number;
}

/**
 * A node as a page has it, read in place: most are only copied. It is a leaf, a branch with its
 * children, or a stub, which stands for a subtree whose top is in another page.
 */
export interface Packed extends Subtree {
  readonly kind: "packed";
  readonly bytes: Uint8Array;
  readonly at: number;
}

/** It is hashed only as it is saved, so one that rebalancing discards never is. */
export interface Branch extends Subtree {
  readonly kind: "branch";
  readonly left: Node;
  readonly right: Node;
}

export type Node = Packed | Branch;

/** A packed node of height 0 that is no stub. */
export type Leaf = Packed;

export function branch(left: Node, right: Node): Branch {
  const height = 1 + Math.max(left.height, right.height);
  return { kind: "branch", height, size: left.size + right.size, left, right };
}

export function packed(height: number, size: number, bytes: Uint8Array, at: number): Packed {
  return { kind: "packed", height, size, bytes, at };
}
