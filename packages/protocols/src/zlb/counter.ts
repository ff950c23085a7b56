import type { Input, VoteType } from "@quorate/consensus";
import type { Log } from "./log.ts";

type Signers = ReadonlyMap<number, unknown>;

/**
 * The production core knows only thirds of a fixed total, so it is given three stand-in voters.
 * Two of them are its threshold for skipping to a round, and all three are its quorum.
 */
export const STAND_INS = [1n, 1n, 1n];

function unproven(signers: Signers, proven: Signers): number {
  let count = signers.size;
  for (const culprit of proven.keys()) if (signers.has(culprit)) count--;
  return count;
}

/** Counts the real votes with a quorum of h − d_r, and has the stand-ins vote at each threshold. */
export class Counter {
  readonly #reached = new Set<string>();
  #provenCount = 0;

  constructor(
    private readonly log: Log,
    private readonly quorum: number,
    /** So many include one that keeps to the rounds. Proofs do not lower it. */
    private readonly skipAt: number,
  ) {}

  /** Whether the round has a quorum of precommits for anything. */
  hasEnded(round: number): boolean {
    return this.#reached.has(`precommit ${round} any`);
  }

  /** A new proof has every round counted again. */
  news(proven: Signers): Input[] {
    const { changed, rounds } = this.log;
    if (changed.size === 0 && proven.size === this.#provenCount) return [];
    const due = [...(proven.size === this.#provenCount ? changed : rounds)];
    this.#provenCount = proven.size;
    changed.clear();
    return due.flatMap((round) => [
      ...this.#quorums("prevote", round, proven),
      ...this.#quorums("precommit", round, proven),
      ...this.#skip(round, proven),
    ]);
  }

  #quorums(type: VoteType, round: number, proven: Signers): Input[] {
    const step = this.log.step(type, round);
    const needed = Math.max(1, this.quorum - proven.size);
    if (!step || unproven(step.firsts, proven) < needed) return [];
    const forOneBlock = [...step.byBlock].flatMap(([block, signers]) =>
      unproven(signers, proven) >= needed
        ? this.#once(JSON.stringify(block), type, round, [block, block, block])
        : [],
    );
    return [...forOneBlock, ...this.#once("any", type, round, ["a", "b", "c"])];
  }

  #skip(round: number, proven: Signers): Input[] {
    if (round === 0) return [];
    const senders = new Map([
      ...(this.log.step("prevote", round)?.firsts ?? []),
      ...(this.log.step("precommit", round)?.firsts ?? []),
    ]);
    if (unproven(senders, proven) < this.skipAt) return [];
    return this.#once("skip", "prevote", round, ["a", "b"]);
  }

  #once(what: string, type: VoteType, round: number, values: (string | null)[]): Input[] {
    const name = `${type} ${round} ${what}`;
    if (this.#reached.has(name)) return [];
    this.#reached.add(name);
    return values.map((value, validator) => ({ kind: "vote", type, round, validator, value }));
  }
}
