import { hashOf, type Seat, sign, Tally } from "@quorate/protocols/kit";
import { type Candidate, type Message, twoThirdsOf, type Vote } from "@quorate/protocols/lockstep";

/** Completes certificates in private, by adding the faulty nodes' votes to those that it hears. */
export class Hoard {
  readonly #payloads = new Map<string, string>();
  readonly #votes: Tally<Vote>;

  constructor(private readonly allies: readonly Seat[]) {
    const seat = allies[0] as Seat;
    this.#votes = new Tally(seat, twoThirdsOf(seat.size));
  }

  /** Gives the certificate that this message completes. */
  hear(message: Message): Candidate | undefined {
    if (message.kind !== "vote") {
      const { payload } = message.kind === "propose" ? message.proposal : message.candidate;
      this.#payloads.set(hashOf(payload), payload);
      return undefined;
    }
    const { subject } = message.vote;
    const votes = [message.vote, ...this.allies.map((ally) => sign(ally, subject))];
    const [certificate] = votes.flatMap((vote) => this.#votes.add(vote) ?? []);
    const payload = this.#payloads.get(subject.block);
    return certificate && payload ? { certificate, payload } : undefined;
  }
}
