import {
  broadcast,
  type Effect,
  faultsOf,
  type Input,
  type Machine,
  quorumOf,
  type Seat,
  send,
} from "../kit/index.ts";
import { Aggregator } from "./aggregator.ts";
import type { Lock } from "./lock.ts";
import {
  type ChainedBlock,
  isProofOfCommit,
  type Message,
  type PoLC,
  proposerOf,
  targetOf,
} from "./messages.ts";
import { Notary } from "./notary.ts";
import { Pace } from "./pace.ts";
import { lockFor } from "./printed.ts";
import { Store } from "./store.ts";
import { Timeouts } from "./timeouts.ts";

type Effects = Effect<Message>[];

export class Chained implements Machine<Message> {
  readonly #notary: Notary;
  readonly #store: Store;
  readonly #lock: Lock;
  readonly #pace: Pace;
  readonly #aggregator: Aggregator;
  readonly #timeouts: Timeouts;
  /** The first proposal and the best PoLC of each height above the last commit. */
  readonly #proposals = new Map<number, ChainedBlock>();
  readonly #polcs = new Map<number, PoLC>();
  /** Those whose block has yet to be looked at. */
  readonly #pending = new Set<PoLC>();
  #proposedHeight = 0;

  constructor(
    private readonly seat: Seat,
    deltaMs: number,
    private readonly printed?: string,
  ) {
    this.#notary = new Notary(seat, printed !== "unsigned-type");
    this.#store = new Store(this.#notary);
    this.#lock = lockFor(this.#store.tree, printed);
    this.#pace = new Pace(seat, this.#lock, deltaMs, printed === "local-timers");
    this.#aggregator = new Aggregator(this.#notary, quorumOf(seat.size));
    this.#timeouts = new Timeouts(seat);
  }

  get buffered(): number {
    return (
      this.#proposals.size + this.#polcs.size * quorumOf(this.seat.size) + this.#aggregator.size
    );
  }

  handle(input: Input<Message>, nowMs: number): Effects {
    const effects: Effects = [];
    if (input.kind === "start") effects.push(...this.#pace.enter(1, nowMs));
    else if (input.kind === "timer") effects.push(...this.#pace.onTimer(input.name, nowMs));
    else effects.push(...this.#receive(input.from, input.message, nowMs));
    return [...effects, ...this.#commit(), ...this.#propose(), ...this.#vote()];
  }

  #receive(from: number, message: Message, nowMs: number): Effects {
    switch (message.kind) {
      case "proposal":
        return this.#onProposal(from, message.block, nowMs);
      case "vote": {
        const polc = this.#aggregator.add(message.block, message.ballot);
        if (!polc) return [];
        // Otherwise it goes out as gossip.
        const own: Effects =
          this.printed === "no-gossip" ? [broadcast({ kind: "polc", polc })] : [];
        return [...own, ...this.#onPoLC(polc, nowMs)];
      }
      case "polc":
        return this.#onPoLC(message.polc, nowMs);
      case "timeout": {
        const timeouts = this.#timeouts.add(message.timeout);
        return timeouts ? this.#pace.onTimeouts(timeouts, nowMs) : [];
      }
      case "skip":
        return this.#pace.onTimeouts(message.timeouts, nowMs);
      case "fetch":
        return this.#store.serve(from, message.block, message.above);
      case "blocks":
        this.#store.receive(message.newestFirst);
        return [];
      default:
        return [];
    }
  }

  /** Section V, step 1: the `lockQC` is handled before its block is judged. */
  #onProposal(from: number, block: ChainedBlock, nowMs: number): Effects {
    if (this.#proposals.has(block.slot) || !this.#notary.isBlock(block)) return [];
    const effects = this.#onPoLC(block.lockQC, nowMs);
    const isTooEarly = block.slot > this.#pace.height + this.seat.size;
    if (isTooEarly || block.slot <= this.#store.tree.outputTip.slot) return effects;
    this.#proposals.set(block.slot, block);
    this.#store.add(block);
    return [...effects, ...this.#store.pull(block.parent, [from])];
  }

  /** Fig. 2: lock, pull what is missing, and jump. Relaying it is our addition. */
  #onPoLC(polc: PoLC, nowMs: number): Effects {
    const known = this.#polcs.get(polc.height);
    if (known && (isProofOfCommit(known) || !isProofOfCommit(polc))) return [];
    if (polc.height <= this.#store.tree.outputTip.slot || !this.#notary.isPoLC(polc)) return [];
    this.#polcs.set(polc.height, polc);
    this.#pending.add(polc);
    this.#lock.see(polc);
    const voters = polc.ballots.slice(0, faultsOf(this.seat.size) + 1).map(({ signer }) => signer);
    return [
      ...(this.printed === "no-gossip" ? [] : [broadcast<Message>({ kind: "polc", polc })]),
      ...this.#store.pull(polc.block, voters),
      ...this.#pace.enter(polc.height + 1, nowMs),
    ];
  }

  /** Section V, step 2: a quorum of flags on a block commits the block of its `lockQC`. */
  #commit(): Effects {
    const { tree } = this.#store;
    const effects: Effects = [];
    for (const polc of this.#pending) {
      const block = tree.get(polc.block);
      if (!block) continue;
      this.#pending.delete(polc);
      this.#lock.see(polc);
      const locked = tree.get(block.lockQC.block);
      if (locked && isProofOfCommit(polc)) effects.push(...tree.output(locked));
    }
    if (effects.length > 0) this.#forgetThrough(tree.outputTip.slot);
    return effects;
  }

  /** Fig. 2: extend the last prevoted block, unless the lock has left its fork. */
  #propose(): Effects {
    const { height, mayPropose } = this.#pace;
    if (!mayPropose || height <= this.#proposedHeight) return [];
    this.#proposedHeight = height;
    const { polc, lastPrevoted } = this.#lock;
    const isOnLock = this.#store.tree.extends(lastPrevoted.id, polc.block);
    const block = this.#notary.block(isOnLock ? lastPrevoted.id : polc.block, height, polc);
    this.#aggregator.open(targetOf(block));
    return [broadcast({ kind: "proposal", block })];
  }

  /** Table III: one vote a height, sent to its proposer. */
  #vote(): Effects {
    const block = this.#proposals.get(this.#pace.height);
    if (!block || block.slot <= this.#lock.lastPrevoted.slot) return [];
    if (!this.#store.isWellPlaced(block) || !this.#lock.mayPrevote(block)) return [];
    const ballot = this.#notary.ballot(targetOf(block), this.#lock.mayPrecommit(block.lockQC));
    this.#lock.prevoted(block);
    const proposer = proposerOf(block.slot, this.seat.size);
    return [send(proposer, { kind: "vote", block: block.id, ballot })];
  }

  #forgetThrough(committed: number): void {
    this.#aggregator.forgetThrough(committed);
    for (const held of [this.#proposals, this.#polcs]) {
      for (const height of held.keys()) if (height <= committed) held.delete(height);
    }
    for (const polc of this.#pending) if (polc.height <= committed) this.#pending.delete(polc);
  }
}
