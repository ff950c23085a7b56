// The paper's own rules, which scenarios run to show why they were replaced.
import type { BlockTree } from "../kit/index.ts";
import { Lock } from "./lock.ts";
import { type ChainedBlock, type PoLC, ROOT_POLC } from "./messages.ts";

/** Table I. `fork-check` takes its last column, `revert` the one before, and `table-1` both. */
class TableLock extends Lock {
  #history: PoLC[] = [ROOT_POLC];
  #switchingHeight = 0;

  constructor(
    tree: BlockTree<ChainedBlock>,
    private readonly rule: string,
  ) {
    super(tree);
  }

  override see(polc: PoLC): void {
    if (this.rule === "fork-check") super.see(polc);
    else if (polc.height > this.polc.height && this.tree.get(polc.block)) {
      const kept = this.#history.filter(({ block }) => this.tree.extends(polc.block, block));
      this.#history = kept.length === this.#history.length ? [...kept, polc] : kept;
      this.polc = this.#history.at(-1) ?? ROOT_POLC;
    }
  }

  /** Fig. 2 discards a block that is off the lock's chain, or on a shorter fork. */
  override mayPrevote(block: ChainedBlock): boolean {
    if (this.rule === "fork-check") return super.mayPrevote(block);
    const isShorter = this.tree.depthOf(block.id) < this.tree.depthOf(this.lastPrevoted.id);
    return this.tree.extends(block.id, this.polc.block) && !isShorter;
  }

  override mayPrecommit(polc: PoLC): boolean {
    if (this.rule === "revert") return super.mayPrecommit(polc);
    const { tree, atEntry: lock, lastPrevoted } = this;
    const { block, height } = polc;
    if (!tree.extends(block, lock.block) && !tree.extends(lock.block, block)) return false;
    if (height < this.#switchingHeight) return false;
    const isSituation2 = this.#switchingHeight <= lock.height;
    return isSituation2 || height >= lastPrevoted.slot || tree.extends(lastPrevoted.id, block);
  }

  override prevoted(block: ChainedBlock): void {
    if (!this.tree.extends(block.id, this.lastPrevoted.id)) this.#switchingHeight = block.slot;
    super.prevoted(block);
  }
}

/** Appendix C's protocol, which has no vote that is only a prevote. */
class PrecommitOnlyLock extends Lock {
  override mayPrevote(block: ChainedBlock): boolean {
    return super.mayPrevote(block) && this.mayPrecommit(block.lockQC);
  }
}

export function lockFor(tree: BlockTree<ChainedBlock>, printed = ""): Lock {
  if (["fork-check", "revert", "table-1"].includes(printed)) return new TableLock(tree, printed);
  return printed === "precommit-only" ? new PrecommitOnlyLock(tree) : new Lock(tree);
}

/** Section III's timeout. The paper leaves its increment open, and this takes T. */
export function localTimeoutMs(deltaMs: number, heightsSinceLock: number): number {
  return deltaMs / 2 + 2 ** (heightsSinceLock - 4) * deltaMs;
}
