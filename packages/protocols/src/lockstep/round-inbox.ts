import { type Certificate, hashOf, type Seat, type Signed, Tally } from "../kit/index.ts";
import {
  type Candidate,
  isVote,
  isWellFormed,
  type Message,
  type Proposal,
  twoThirdsOf,
  type Vote,
} from "./messages.ts";

/** What one round has brought: one proposal, and from each node one block and a vote a stage. */
export class RoundInbox {
  proposal: Proposal | undefined;
  readonly #payloads = new Map<number, string>();
  readonly #voted = new Set<string>();
  readonly #votes: Tally<Vote>;
  readonly #certificates: Certificate<Vote>[] = [];

  constructor(
    private readonly seat: Seat,
    readonly round: number,
  ) {
    this.#votes = new Tally(seat, twoThirdsOf(seat.size));
  }

  get size(): number {
    return this.#votes.size + (this.proposal ? 1 : 0);
  }

  add(from: number, message: Message): void {
    if (message.kind === "vote") this.#count(message.vote);
    else if (message.kind === "candidate") this.#payloads.set(from, message.candidate.payload);
    else if (!this.proposal && message.proposal.subject.round === this.round) {
      if (isWellFormed(this.seat, message.proposal)) this.proposal = message.proposal;
    }
  }

  /** Votes name a block by its hash. A correct voter sends the block along with its vote. */
  winner(type: Vote["type"], height: number): Candidate | undefined {
    const certificate = this.#certificates.find(
      ({ subject }) => subject.type === type && subject.height === height,
    );
    if (!certificate) return undefined;
    const payloads = new Set([this.proposal?.payload ?? [], ...this.#payloads.values()].flat());
    const payload = [...payloads].find((each) => hashOf(each) === certificate.subject.block);
    return payload === undefined ? undefined : { payload, certificate };
  }

  #count(vote: Signed<Vote>): void {
    const ballot = `${vote.signer} ${vote.subject.type}`;
    if (vote.subject.round !== this.round || !isVote(vote.subject)) return;
    if (this.#voted.has(ballot)) return;
    const before = this.#votes.size;
    const certificate = this.#votes.add(vote);
    if (this.#votes.size > before) this.#voted.add(ballot);
    if (certificate) this.#certificates.push(certificate);
  }
}
