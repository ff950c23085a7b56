import { faultsOf, quorumOf } from "../kit/index.ts";

/** Each node's latest Start. It stands for all earlier ones, so a flood of them takes no room. */
export class Starts {
  readonly #latest: number[];
  /** The highest epoch that n - f nodes want to start. All begin in the first. */
  byQuorum = 1;
  /** The highest that f + 1 want, and so at least one correct node. */
  bySomeCorrect = 1;

  constructor(private readonly size: number) {
    this.#latest = Array.from({ length: size }, () => 1);
  }

  /** Says whether it is news. */
  add(signer: number, epoch: number): boolean {
    if (!Number.isSafeInteger(epoch) || epoch <= (this.#latest[signer] ?? epoch)) return false;
    this.#latest[signer] = epoch;
    const descending = this.#latest.toSorted((one, other) => other - one);
    this.byQuorum = descending[quorumOf(this.size) - 1] ?? 1;
    this.bySomeCorrect = descending[faultsOf(this.size)] ?? 1;
    return true;
  }
}
