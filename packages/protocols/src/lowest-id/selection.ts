import { BlockTree } from "../kit/index.ts";
import { ROOT, type SignedBlock } from "./blocks.ts";

/** A block tree, and the chain that the paper's selection function takes from it. */
export class Selection {
  readonly tree = new BlockTree(ROOT);
  /** From genesis to the tip. */
  readonly chain: SignedBlock[] = [ROOT];
  readonly #children = new Map<string, SignedBlock[]>();

  /** Takes a block that has just been connected to the tree. */
  update(block: SignedBlock): void {
    this.#children.set(block.parent, [...(this.#children.get(block.parent) ?? []), block]);
    const depth = this.tree.depthOf(block.parent);
    if (this.chain[depth]?.id !== block.parent) return;
    this.chain.length = depth + 1;
    for (let next = this.#bestChild(block.parent); next; next = this.#bestChild(next.id)) {
      this.chain.push(next);
    }
  }

  /** The lowest creator wins, of those who made only one child of this parent. */
  #bestChild(parent: string): SignedBlock | undefined {
    const children = this.#children.get(parent) ?? [];
    return children
      .filter((child) => children.every((it) => it === child || it.creator !== child.creator))
      .sort((first, second) => first.creator - second.creator)[0];
  }
}

/** The rule that Theorem 22 rules out. Of two equal chains, the first seen is kept. */
export class LongestChain extends Selection {
  override update({ id }: SignedBlock): void {
    if (this.tree.depthOf(id) < this.chain.length) return;
    this.chain.splice(0, this.chain.length, ...[...this.tree.ancestry(id)].reverse());
  }
}
