import {
  type Ballot,
  type ChainedBlock,
  type Message,
  Notary,
  type PoLC,
  proposerOf,
  ROOT,
  ROOT_POLC,
  targetOf,
  timeoutAt,
} from "@quorate/protocols/chained";
import {
  BlockTree,
  broadcast,
  type Effect,
  quorumOf,
  type Seat,
  send,
  sign,
} from "@quorate/protocols/kit";

/** A faulty node's eyes and hands. It keeps the heights moving, and leaves the rest to its lie. */
export class Insider {
  readonly tree = new BlockTree(ROOT);
  /** In the order seen. */
  readonly blocks: ChainedBlock[] = [ROOT];
  readonly polcs = new Map<string, PoLC>([[ROOT.id, ROOT_POLC]]);
  /** The highest that any correct node is known to have reached. */
  height = 1;
  #timedOut = 0;
  readonly #ballots = new Map<string, Ballot[]>();
  readonly #notary: Notary;

  constructor(
    private readonly seat: Seat,
    /** The flag of its own vote for its own blocks. */
    private readonly precommits = true,
  ) {
    this.#notary = new Notary(seat);
  }

  hear(from: number, message: Message): Effect<Message>[] {
    if (message.kind === "proposal") this.blocks.push(...this.tree.add(message.block));
    if (message.kind === "vote") this.#count(message.block, message.ballot);
    if (message.kind === "polc") {
      this.polcs.set(message.polc.block, message.polc);
      this.height = Math.max(this.height, message.polc.height + 1);
    }
    if (message.kind === "skip") {
      this.height = Math.max(this.height, message.timeouts.subject.height + 1);
    }
    if (message.kind === "fetch") {
      const newestFirst = [...this.tree.ancestry(message.block)].slice(0, -1);
      return [send(from, { kind: "blocks", newestFirst })];
    }
    if (message.kind !== "timeout" || message.timeout.subject.height <= this.#timedOut) return [];
    this.#timedOut = message.timeout.subject.height;
    return [broadcast({ kind: "timeout", timeout: sign(this.seat, timeoutAt(this.#timedOut)) })];
  }

  make(parent: string, height: number, lockQC: PoLC): ChainedBlock {
    const block = this.#notary.block(parent, height, lockQC);
    this.blocks.push(...this.tree.add(block));
    this.#ballots.set(block.id, []);
    return block;
  }

  vote(block: ChainedBlock): Effect<Message> {
    const ballot = this.#notary.ballot(targetOf(block), true);
    return send(proposerOf(block.slot, this.seat.size), { kind: "vote", block: block.id, ballot });
  }

  #count(id: string, ballot: Ballot): void {
    const [block, ballots] = [this.tree.get(id), this.#ballots.get(id)];
    if (!block || !ballots || ballots.some(({ signer }) => signer === ballot.signer)) return;
    if (ballot.signer === this.seat.index) return;
    if (ballots.push(ballot) !== quorumOf(this.seat.size) - 1) return;
    // It signs as the voters do, with the type or without.
    const target = targetOf(block);
    const notary = new Notary(this.seat, this.#notary.isBallot(target, ballot));
    this.polcs.set(id, {
      ...target,
      ballots: [notary.ballot(target, this.precommits), ...ballots],
    });
  }
}
