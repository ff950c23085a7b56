import {
  type Block,
  BlockTree,
  broadcast,
  type Effect,
  GENESIS,
  hasTrueId,
  send,
  timer,
} from "../kit/index.ts";
import type { Message, QC } from "./messages.ts";

export const SEARCH_TIMER = "search";

/** The longest that a search for one gap takes, in Δ: a wait, and two round trips. */
export const SEARCH_DELTAS = 5;

/**
 * The blocks that a node holds. A faulty leader may keep a block from some nodes, so they fetch
 * it, which costs nothing while leaders are correct. Voting never waits for this: only output does.
 */
export class Ledger {
  readonly tree = new BlockTree(GENESIS);
  /** Those that are not connected, too. */
  readonly #held = new Map<string, Block>();
  #search: { readonly qc: QC; readonly timer: string; attempts: number } | undefined;

  constructor(
    private readonly index: number,
    private readonly deltaMs: number,
  ) {}

  /** The block last sought, once it is connected. */
  get found(): Block | undefined {
    return this.#search && this.tree.get(this.#search.qc.subject.block);
  }

  add(block: Block): void {
    this.#held.set(block.id, block);
    this.tree.add(block);
  }

  /** One search at a time, or a goal that keeps moving might never be reached. */
  seek(qc: QC, nowMs: number): Effect<Message>[] {
    if (this.#gap() !== undefined || this.tree.get(qc.subject.block)) return [];
    this.#search = { qc, timer: `${SEARCH_TIMER} ${qc.subject.epoch}`, attempts: 0 };
    // The block may be on its way.
    return [timer(nowMs + this.deltaMs, this.#search.timer)];
  }

  /** Asks one voter first, and everyone only if that fails. */
  ask(timerName: string, nowMs: number): Effect<Message>[] {
    const [search, block] = [this.#search, this.#gap()];
    if (search?.timer !== timerName || block === undefined) return [];
    const request = { kind: "request", block, after: this.tree.outputTip.slot } as const;
    const voters = search.qc.signatures.filter(({ signer }) => signer !== this.index);
    const voter = search.attempts++ === 0 ? voters[this.index % voters.length] : undefined;
    return [
      voter ? send<Message>(voter.signer, request) : broadcast<Message>(request),
      timer(nowMs + 2 * this.deltaMs, timerName),
    ];
  }

  answer(to: number, id: string, after: number): Effect<Message>[] {
    const newestFirst = [...this.#ancestry(id, (block) => block.slot > after)];
    return newestFirst.length > 0 ? [send(to, { kind: "blocks", newestFirst })] : [];
  }

  /** Takes only the ancestors of the certified block that it seeks. */
  receive(newestFirst: readonly Block[]): void {
    let gap = this.#gap();
    for (const block of newestFirst) {
      if (block.id !== gap || !hasTrueId(block)) continue;
      this.add(block);
      gap = this.#gapBelow(block.id);
    }
  }

  #gap(): string | undefined {
    return this.#search && this.#gapBelow(this.#search.qc.subject.block);
  }

  /** The newest block of this chain that is not held. */
  #gapBelow(id: string): string | undefined {
    if (this.tree.get(id)) return undefined;
    return [...this.#ancestry(id, () => true)].at(-1)?.parent ?? id;
  }

  *#ancestry(id: string, goesOn: (block: Block) => boolean): Generator<Block> {
    const held = this.#held;
    for (let block = held.get(id); block && goesOn(block); block = held.get(block.parent)) {
      yield block;
    }
  }
}
