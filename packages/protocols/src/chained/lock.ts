import type { BlockTree } from "../kit/index.ts";
import { type ChainedBlock, type PoLC, ROOT, ROOT_POLC } from "./messages.ts";

/** The rules that safety rests on, in place of Table I. Blocks that it is asked about are connected. */
export class Lock {
  polc: PoLC = ROOT_POLC;
  /** Votes are judged by this, so that a PoLC released late cannot spoil a correct proposal. */
  protected atEntry: PoLC = ROOT_POLC;
  protected readonly prevotes: ChainedBlock[] = [];

  constructor(protected readonly tree: BlockTree<ChainedBlock>) {}

  get lastPrevoted(): ChainedBlock {
    return this.prevotes.at(-1) ?? ROOT;
  }

  /** The lock is the highest PoLC seen. It is never reverted. */
  see(polc: PoLC): void {
    if (polc.height > this.polc.height) this.polc = polc;
  }

  enterHeight(): void {
    this.atEntry = this.polc;
  }

  /** Theorem 2: only a higher PoLC leads away from the lock. */
  mayPrevote({ id, lockQC }: ChainedBlock): boolean {
    return lockQC.height > this.atEntry.height || this.tree.extends(id, this.atEntry.block);
  }

  /** Section III: a precommit must not contradict a prevote at a greater height. */
  mayPrecommit({ block, height }: PoLC): boolean {
    const above = this.prevotes.slice(
      this.prevotes.findLastIndex(({ slot }) => slot <= height) + 1,
    );
    return above.every(({ id }) => this.tree.extends(id, block));
  }

  prevoted(block: ChainedBlock): void {
    this.prevotes.push(block);
  }
}
