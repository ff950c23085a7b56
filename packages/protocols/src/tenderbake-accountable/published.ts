// Figure 2 as printed. A vote carries its voter's justifications, which are quorums of votes that
// carry their own. Nothing signs or checks them, and nothing bounds them.
import { type Seat, type Signature, textOf } from "../kit/index.ts";
import { type Committee, type Notary, plainNotary } from "../tenderbake/committee.ts";
import type { Ballot, Message, Quorum } from "../tenderbake/index.ts";
import { detectAsPrinted, justificationsOf } from "./published-detector.ts";
import {
  type Decision,
  type Justified,
  mapQuorums,
  type Scheme,
  type Verdict,
  votesIn,
} from "./scheme.ts";

function keyOf(ballot: Ballot, signer: number): string {
  const { type, level, round, parent, digest } = ballot;
  return `${signer} ${textOf({ type, level, round, parent, digest })}`;
}

export class PublishedScheme implements Scheme {
  readonly #plain: Notary;
  /** What each vote came with, the first time that it was seen. */
  readonly #carried = new Map<string, readonly unknown[]>();
  #shown = new Map<string, readonly unknown[]>();
  /** Line 1, for one level. Only the last lock's entry can be empty. */
  #list = { level: 0, filled: [] as readonly Quorum[], hasEmptyEntry: false };

  constructor(private readonly seat: Seat) {
    this.#plain = plainNotary(seat);
  }

  /** Lines 40-42 and 48-53. */
  sign(ballot: Ballot, lock: Ballot | null, grounds: Quorum | null): string {
    const { type, level } = ballot;
    if (this.#list.level !== level) this.#list = { level, filled: [], hasEmptyEntry: false };
    if (grounds && this.#list.hasEmptyEntry) {
      const filled = [...this.#list.filled, this.#whole(grounds)];
      this.#list = { level, filled, hasEmptyEntry: false };
    }
    if (type === "endorse") this.#list.hasEmptyEntry = true;
    if (type !== "propose") this.#carried.set(keyOf(ballot, this.seat.index), this.#list.filled);
    return this.#plain.sign(ballot, lock, grounds);
  }

  accepts(votes: Quorum, committee: Committee): boolean {
    if (!this.#plain.accepts(votes, committee)) return false;
    for (const { signer } of votes.signatures) {
      const key = keyOf(votes.subject, signer);
      if (!this.#carried.has(key)) this.#carried.set(key, this.#shown.get(key) ?? []);
    }
    return true;
  }

  consider(message: Justified | undefined): void {
    this.#shown = new Map(
      (message ? votesIn(message) : []).flatMap(({ subject, signatures }) =>
        signatures.map((vote) => [keyOf(subject, vote.signer), justificationsOf(vote)] as const),
      ),
    );
  }

  justify(message: Message): Justified {
    const whole = mapQuorums(message, (quorum) => this.#whole(quorum));
    return whole.kind === "vote" ? this.#withItsOwn(whole.subject, whole) : whole;
  }

  decision(certificate: Quorum, previous: Ballot | null): Decision {
    return { certificate: this.#whole(certificate), previous, bundle: [] };
  }

  detect(first: unknown, second: unknown, bakers: readonly number[]): Verdict {
    return detectAsPrinted(this.seat, first, second, bakers);
  }

  #withItsOwn<Vote extends Signature>(ballot: Ballot, vote: Vote): Vote {
    return { ...vote, justifications: this.#carried.get(keyOf(ballot, vote.signer)) ?? [] };
  }

  #whole({ subject, signatures }: Quorum): Quorum {
    return { subject, signatures: signatures.map((vote) => this.#withItsOwn(subject, vote)) };
  }
}
