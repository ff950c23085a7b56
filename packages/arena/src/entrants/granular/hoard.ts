import { type Certified, type Message, rankOf, type Vote } from "@quorate/protocols/granular";
import { type Seat, sign, Tally } from "@quorate/protocols/kit";

/** The certificates that faulty nodes can complete in private, by adding their own votes. */
export class Hoard {
  readonly #held: Certified[] = [];
  readonly #payloads = new Map<string, string>();
  readonly #votes: Tally<Vote>;

  constructor(private readonly allies: readonly Seat[]) {
    const seat = allies[0] as Seat;
    this.#votes = new Tally(seat, seat.size - allies.length);
  }

  hear(message: Message): void {
    if (message.kind === "propose") {
      this.#payloads.set(message.proposal.subject.value, message.proposal.payload);
    }
    if (message.kind !== "vote") return;
    const { subject } = message.vote;
    for (const vote of [message.vote, ...this.allies.map((ally) => sign(ally, subject))]) {
      const [certificate, payload] = [this.#votes.add(vote), this.#payloads.get(subject.value)];
      if (certificate && payload) this.#held.push({ certificate, payload });
    }
  }

  of(type: Vote["type"], height: number): Certified[] {
    return this.#held.filter(
      ({ certificate: { subject } }) => subject.type === type && subject.height === height,
    );
  }

  lockOf(height: number, view: number): Certified | null {
    return this.of("vote-1", height).find((lock) => rankOf(lock) === view) ?? null;
  }
}
