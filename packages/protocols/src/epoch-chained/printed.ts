import type { Message, Proposal, QC } from "../epoch-kit/index.ts";
import type { Effect } from "../kit/index.ts";
import { Chained } from "./chained.ts";

/** Section 4 as printed: a block needs no QC for its parent, and any two successive QCs confirm. */
export class ChainedAsPrinted extends Chained {
  /** The certified block of each epoch. */
  readonly #certified = new Map<number, string>();
  /** The first epochs of the pairs that have yet to be looked at. */
  readonly #pairs = new Set<number>();

  protected override isJustified(proposal: Proposal): boolean {
    const { block, justify } = proposal;
    return (
      super.isJustified(proposal) || this.ledger.tree.extends(block.parent, justify.subject.block)
    );
  }

  protected override learn(qc: QC): void {
    super.learn(qc);
    const { epoch, block } = qc.subject;
    this.#certified.set(epoch, block);
    this.#pairs.add(epoch - 1).add(epoch);
  }

  protected override confirm(): Effect<Message>[] {
    const { tree } = this.ledger;
    const pairs = [...this.#pairs];
    this.#pairs.clear();
    return pairs.flatMap((epoch) => {
      const [first, second] = [epoch, epoch + 1].map((at) =>
        tree.get(this.#certified.get(at) ?? ""),
      );
      return first && second && tree.extends(second.id, first.id) ? tree.output(first) : [];
    });
  }
}
