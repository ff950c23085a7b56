import { ClockedProcessor, type Message } from "../epoch-kit/index.ts";
import type { Block, Effect } from "../kit/index.ts";

/** Section 4 of "Notes on modern consensus protocols". */
export class Chained extends ClockedProcessor {
  /** Section 4 (3), time t + Δ. */
  protected voteIn(): Effect<Message>[] {
    const proposal = this.consider();
    if (!proposal) return [];
    this.lock = proposal.justify;
    return [this.vote(1, proposal.block.id)];
  }

  /**
   * Section 4 (4): QCs in two successive epochs confirm the first block. Every ancestor of a
   * certified block has a QC, which the voters for its child saw and locked.
   */
  protected override confirmedBy(certified: Block): Block | undefined {
    const { tree } = this.ledger;
    for (const child of tree.ancestry(certified.id)) {
      const parent = tree.get(child.parent);
      if (!parent || parent.slot <= tree.outputTip.slot) break;
      if (child.slot === parent.slot + 1) return parent;
    }
    return undefined;
  }
}
