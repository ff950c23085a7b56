import { quorumOf, type Seat, Tally } from "../kit/index.ts";
import type { Ballot, QC, Vote } from "./messages.ts";

/** Counts each signer's first vote in each stage of an epoch, so equivocation takes no room. */
export class BallotBox {
  readonly #tally: Tally<Ballot>;
  /** By epoch, then by stage and signer: the block voted for. */
  readonly #cast = new Map<number, Map<number, string>>();

  constructor(
    private readonly seat: Seat,
    private readonly stages: number,
  ) {
    this.#tally = new Tally(seat, quorumOf(seat.size));
  }

  get size(): number {
    return this.#tally.size;
  }

  /** Gives the QC that this vote completes. */
  add(vote: Vote): QC | undefined {
    const { type, epoch, stage, block } = vote.subject;
    if (type !== "vote" || !Number.isInteger(stage) || stage < 1 || stage > this.stages) return;
    const cast = this.#cast.get(epoch) ?? new Map<number, string>();
    const place = this.#placeOf(stage, vote.signer);
    if (cast.has(place)) return;
    const before = this.size;
    const qc = this.#tally.add(vote);
    if (this.size > before) this.#cast.set(epoch, cast.set(place, block));
    return qc;
  }

  /** If all voted for it, the correct nodes' votes alone make its QC at every node. */
  isUnanimous({ epoch, stage, block }: Ballot): boolean {
    const cast = this.#cast.get(epoch);
    for (let signer = 0; signer < this.seat.size; signer++) {
      if (cast?.get(this.#placeOf(stage, signer)) !== block) return false;
    }
    return true;
  }

  forgetBefore(oldest: number): void {
    this.#tally.forget(({ epoch }) => epoch < oldest);
    for (const epoch of this.#cast.keys()) if (epoch < oldest) this.#cast.delete(epoch);
  }

  #placeOf(stage: number, signer: number): number {
    return stage * this.seat.size + signer;
  }
}
