import {
  broadcast,
  type Effect,
  type Input,
  type Machine,
  type Seat,
  timer,
} from "../kit/index.ts";
import { childOf, isValid, type Message, ROOT, type SignedBlock } from "./blocks.ts";
import { LongestChain, Selection } from "./selection.ts";

/** Algorithm 1. The paper leaves open when to append: here the processes take turns. */
export class LowestId implements Machine<Message> {
  readonly #selection: Selection;
  #blocks = 0;

  constructor(
    private readonly seat: Seat,
    private readonly turnMs: number,
    printed?: string,
  ) {
    this.#selection = printed === "longest-chain" ? new LongestChain() : new Selection();
  }

  /** No block is ever known to be final, so none can be dropped. */
  get buffered(): number {
    return this.#blocks;
  }

  handle(input: Input<Message>, nowMs: number): Effect<Message>[] {
    if (input.kind === "message") return this.#deliver(input.message.block);
    return [...(input.kind === "timer" ? this.#append() : []), this.#awaitTurn(nowMs)];
  }

  /** Lines 1 and 2. Relaying each new block makes the broadcast reliable. */
  #deliver(block: SignedBlock): Effect<Message>[] {
    const { tree, chain } = this.#selection;
    if (tree.get(block.id) || !isValid(this.seat, block)) return [];
    const before = [...chain];
    const added = tree.add(block);
    for (const each of added) this.#selection.update(each);
    this.#blocks += added.length;
    const relays = added.map((each) => broadcast<Message>({ kind: "block", block: each }));
    return [...relays, ...this.#read(before)];
  }

  /** Lines 4 and 5. */
  #append(): Effect<Message>[] {
    return this.#deliver(childOf(this.seat, this.#selection.chain.at(-1) ?? ROOT));
  }

  /** Lines 7 and 8, whenever the answer changes. */
  #read(before: readonly SignedBlock[]): Effect<Message>[] {
    const { chain } = this.#selection;
    const keep = before.findLastIndex((block, depth) => block === chain[depth]);
    if (keep + 1 === Math.max(before.length, chain.length)) return [];
    return [{ kind: "output", keep, entries: chain.slice(keep + 1) }];
  }

  #awaitTurn(nowMs: number): Effect<Message> {
    const { index, size } = this.seat;
    const rotation = Math.floor((nowMs - (index + 1) * this.turnMs) / (size * this.turnMs)) + 1;
    return timer((rotation * size + index + 1) * this.turnMs, "append");
  }
}
