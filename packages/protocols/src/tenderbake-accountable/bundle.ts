import type { Seat } from "../kit/index.ts";
import type { Committee, Notary } from "../tenderbake/committee.ts";
import type { Ballot, Quorum } from "../tenderbake/index.ts";
import { isSameValue } from "../tenderbake/messages.ts";
import { areGenuine, citedRound, signCiting } from "./citation.ts";

function keyOf({ level, parent, digest }: Ballot, round: number): string {
  return `${level} ${round} ${parent} ${digest}`;
}

/** An endorsement rests on the quorum of its own round, and a preendorsement on the one it cites. */
function groundsOf({ subject, signatures }: Quorum): string[] {
  const rounds = subject.type === "endorse" ? [subject.round] : signatures.map(citedRound);
  return [...new Set(rounds)].filter((round) => round > 0).map((round) => keyOf(subject, round));
}

/**
 * Preendorsement quorums, closed under citation, and the rule that a vote counts only with the one
 * that it rests on. One for each value and round is enough. With under a third faulty, that is at
 * most one a round, whatever peers offer.
 */
export class Bundle implements Notary {
  readonly #held = new Map<string, Quorum>();
  #offered: readonly Quorum[] = [];

  constructor(protected readonly seat: Seat) {}

  get size(): number {
    return this.#held.size;
  }

  /** They are checked when a vote of their level is, since only then is its committee known. */
  offer(quorums: readonly Quorum[]): void {
    this.#offered = quorums;
  }

  sign(ballot: Ballot, lock: Ballot | null, grounds: Quorum | null): string {
    if (grounds) this.#keep(grounds);
    if (ballot.type !== "preendorse") return signCiting(this.seat, ballot, 0);
    const cited = lock && isSameValue(lock, ballot) ? lock : grounds?.subject;
    return signCiting(this.seat, ballot, cited?.round ?? 0);
  }

  accepts(votes: Quorum, committee: Committee): boolean {
    if (!areGenuine(this.seat, votes.subject, votes.signatures)) return false;
    this.#takeOffered(committee);
    return groundsOf(votes).every((key) => this.#held.has(key));
  }

  /** All that these votes rest on, however indirectly, but for the quorums in `known`. */
  behind(votes: readonly Quorum[], known: readonly Quorum[] = []): Quorum[] {
    const seen = new Set(known.map(({ subject }) => keyOf(subject, subject.round)));
    const all = [...votes];
    for (const each of all) {
      for (const key of groundsOf(each)) {
        const quorum = !seen.has(key) && this.#held.get(key);
        if (quorum) all.push(quorum);
        seen.add(key);
      }
    }
    return all.slice(votes.length);
  }

  #has({ subject }: Quorum): boolean {
    return this.#held.has(keyOf(subject, subject.round));
  }

  #keep(quorum: Quorum): void {
    if (!this.#has(quorum)) this.#held.set(keyOf(quorum.subject, quorum.subject.round), quorum);
  }

  /** Lowest round first, so that each finds those that it cites already held. */
  #takeOffered(committee: Committee): void {
    const due = this.#offered.filter(({ subject }) => subject.level === committee.level);
    if (due.length === 0) return;
    this.#offered = this.#offered.filter(({ subject }) => subject.level !== committee.level);
    for (const quorum of due.sort((first, second) => first.subject.round - second.subject.round)) {
      if (!this.#has(quorum) && committee.signed(quorum)) this.#keep(quorum);
    }
  }
}
