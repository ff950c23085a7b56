import {
  type Ballot,
  GENESIS_QC,
  type Message,
  type QC,
  voteFor,
} from "@quorate/protocols/epoch-kit";
import { quorumOf, type Seat, Tally } from "@quorate/protocols/kit";

/** The QCs that faulty nodes can make in secret, by adding their votes to those that they hear. */
export class Hoard {
  readonly all: QC[] = [GENESIS_QC];
  readonly #tally: Tally<Ballot>;

  constructor(
    seat: Seat,
    private readonly allies: readonly Seat[],
  ) {
    this.#tally = new Tally(seat, quorumOf(seat.size));
  }

  /** Gives the QC that this message completes. */
  hear(message: Message): QC | undefined {
    if (message.kind !== "vote") return undefined;
    const { epoch, stage, block } = message.subject;
    const votes = [...this.allies.map((ally) => voteFor(ally, epoch, stage, block)), message];
    const [qc] = votes.flatMap((vote) => this.#tally.add(vote) ?? []);
    if (qc) this.all.push(qc);
    return qc;
  }

  /** The epoch's stage 1 QC. */
  of(epoch: number): QC | undefined {
    return this.all.findLast(({ subject }) => subject.epoch === epoch && subject.stage === 1);
  }
}
