import { type Block, BlockTree, type Effect, GENESIS } from "../kit/index.ts";
import type { BallotBox } from "./ballot-box.ts";
import { voteFor } from "./messages.ts";

/** Algorithm 2's notarized and final chains, with a majority in place of two thirds. */
export class Ledger {
  readonly proposed = new BlockTree(GENESIS);
  readonly notarized = new BlockTree(GENESIS);
  #longest = GENESIS;
  /** Notarized, but not yet compared with the longest. */
  readonly #recent = new Set<Block>();
  /** Those that could yet be the third of three blocks that finalize. */
  readonly #thirds = new Set<Block>();

  constructor(
    private readonly box: BallotBox,
    private readonly majority: number,
    /** As printed, the exposed are shut out on arrival, and votes that came before still count. */
    private readonly isPrinted: boolean,
  ) {}

  /** Every vote counts here, so that all come to agree on what is notarized. */
  notarize(id: string): void {
    const block = this.proposed.get(id);
    if (!block || this.#votersFor(block).length < this.majority) return;
    for (const each of this.notarized.add(block)) {
      this.#thirds.add(each);
      this.#recent.add(each);
    }
  }

  /** The epoch's own block is left out: one that is notarized early still needs its clean votes. */
  longestBefore(epoch: number): Block {
    const { notarized } = this;
    for (const block of this.#recent) {
      if (block.slot >= epoch) continue;
      this.#recent.delete(block);
      if (notarized.depthOf(block.id) > notarized.depthOf(this.#longest.id)) this.#longest = block;
    }
    return this.#longest;
  }

  extendsALongestChain({ parent, slot }: Block): boolean {
    return this.notarized.depthOf(parent) === this.notarized.depthOf(this.longestBefore(slot).id);
  }

  /** Three adjacent blocks of consecutive epochs finalize the second. The latest such one is read. */
  finalize(): Effect<never>[] {
    const effects: Effect<never>[] = [];
    for (const third of this.#thirds) {
      const [, second, first] = this.notarized.ancestry(third.id);
      const areConsecutive = first?.slot === third.slot - 2 && second?.slot === third.slot - 1;
      if (!areConsecutive || second.slot <= this.notarized.outputTip.slot) {
        this.#thirds.delete(third);
      } else if ([first, second, third].every((block) => this.#hasCleanMajority(block))) {
        effects.push(...this.notarized.output(second));
      }
    }
    return effects;
  }

  /** It meets every other majority in someone not yet exposed, so each fork exposes someone new. */
  #hasCleanMajority(block: Block): boolean {
    if (block === GENESIS || this.isPrinted) return true;
    const clean = this.#votersFor(block).filter((voter) => !this.box.exposed.has(voter));
    return clean.length >= this.majority;
  }

  #votersFor(block: Block): number[] {
    return this.box.votersFor(voteFor(block, this.proposed.depthOf(block.id)));
  }
}
