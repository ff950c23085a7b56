import { isGenuine, type Seat, type Signed, textOf } from "../kit/index.ts";
import type { Vote } from "./messages.ts";

/** Conditions 1 and 2, for two different votes. */
function areInconsistent(first: Vote, second: Vote): boolean {
  const epochs = first.epoch - second.epoch;
  return epochs === 0 || epochs * (first.height - second.height) < 0;
}

/** A vote that cannot be compared would hide its neighbours in the record from each other. */
function isWellFormed({ type, epoch, height }: Vote): boolean {
  return type === "vote" && Number.isInteger(epoch) && Number.isInteger(height);
}

/** Counts votes, and exposes whoever casts two that no correct process would. */
export class BallotBox {
  readonly exposed = new Set<number>();
  size = 0;
  readonly #voters = new Map<string, Set<number>>();
  /** The votes of each signer who is not exposed, in order of epoch and so of height. */
  readonly #records = new Map<number, Vote[]>();

  constructor(private readonly seat: Seat) {}

  /** Whether it is genuine and new. */
  add(vote: Signed<Vote>): boolean {
    const { subject, signer } = vote;
    const text = textOf(subject);
    const voters = this.#voters.get(text) ?? new Set();
    if (voters.has(signer) || !isWellFormed(subject) || !isGenuine(this.seat, vote)) return false;
    this.#voters.set(text, voters.add(signer));
    this.size++;
    if (!this.exposed.has(signer)) this.#crossCheck(signer, subject);
    return true;
  }

  votersFor(vote: Vote): number[] {
    return [...(this.#voters.get(textOf(vote)) ?? [])];
  }

  #crossCheck(signer: number, vote: Vote): void {
    const record = this.#records.get(signer) ?? [];
    const place = record.findLastIndex(({ epoch }) => epoch <= vote.epoch) + 1;
    const neighbours = record.slice(Math.max(place - 1, 0), place + 1);
    if (neighbours.some((other) => areInconsistent(vote, other))) this.exposed.add(signer);
    record.splice(place, 0, vote);
    this.#records.set(signer, record);
  }
}
