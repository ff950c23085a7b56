import { BlockTree, type Effect, send } from "../kit/index.ts";
import { type ChainedBlock, type Message, ROOT } from "./messages.ts";
import type { Notary } from "./notary.ts";

/** The block tree, and Fig. 2's "pull all the missing blocks". */
export class Store {
  readonly tree = new BlockTree(ROOT);
  readonly #wanted = new Set<string>();

  constructor(private readonly notary: Notary) {}

  add(block: ChainedBlock): void {
    for (const { id } of this.tree.add(block)) this.#wanted.delete(id);
  }

  pull(block: string, holders: readonly number[]): Effect<Message>[] {
    if (this.tree.get(block)) return [];
    this.#wanted.add(block);
    const above = this.tree.outputTip.slot;
    return holders.map((holder) => send(holder, { kind: "fetch", block, above }));
  }

  serve(to: number, id: string, above: number): Effect<Message>[] {
    const newestFirst: ChainedBlock[] = [];
    for (const block of this.tree.ancestry(id)) {
      if (block.slot <= above) break;
      newestFirst.push(block);
    }
    return newestFirst.length > 0 ? [send(to, { kind: "blocks", newestFirst })] : [];
  }

  /** Takes only a chain that was asked for. */
  receive(newestFirst: readonly ChainedBlock[]): void {
    let child: ChainedBlock | undefined;
    for (const block of newestFirst) {
      const isDue = child
        ? block.id === child.parent && block.slot < child.slot
        : this.#wanted.has(block.id);
      if (!isDue || this.tree.get(block.id) || !this.notary.isBlock(block)) return;
      this.add(block);
      child = block;
    }
  }

  /** It extends the block of its `lockQC`, by rising heights. */
  isWellPlaced({ id, lockQC }: ChainedBlock): boolean {
    let above = Number.POSITIVE_INFINITY;
    for (const block of this.tree.ancestry(id)) {
      if (block.slot >= above) return false;
      if (block.id === lockQC.block) return true;
      above = block.slot;
    }
    return false;
  }
}
