import { equalBlockIds } from "@quorate/types";
import type { Fork } from "../fork.ts";
import { type Polka, prevotesOf } from "../polka.ts";
import { DoubleVotes } from "./double-votes.ts";
import { type Question, questionsOf } from "./questions.ts";

/** A faulty quorum can sign polkas without end. These slots hold 666 polkas of 150 validators. */
const MAX_SLOTS = 100_000;
const MAX_KEPT = 1000;
/** Those that are kept for their votes, and the earliest answer to each of two questions. */
export const MAX_POLKAS = MAX_KEPT + 2;

/** The verified polkas that matter. Even when full, it takes any that could clear a validator. */
export class Dossier {
  readonly questions: readonly Question[];
  private readonly earliest = new Map<Question, Polka>();
  private readonly kept: Polka[] = [];
  private readonly doubles: DoubleVotes;
  private readonly room: number;

  constructor(fork: Fork) {
    this.questions = questionsOf(fork);
    this.doubles = new DoubleVotes(fork);
    this.room = Math.min(MAX_KEPT, Math.floor(MAX_SLOTS / fork.validators.size));
  }

  get polkas(): Polka[] {
    return [...new Set([...this.kept, ...this.earliest.values()])];
  }

  /** More than a third is proven, as two polkas of one round always do. */
  get isSettled(): boolean {
    return (
      this.doubles.holdMoreThanAThird ||
      this.questions.every((question) => this.earliest.get(question)?.round === question.fromRound)
    );
  }

  add(polka: Polka): void {
    if (this.kept.length < this.room && this.doubles.add(prevotesOf(polka))) this.kept.push(polka);
    const question = this.questions.find(({ blockId }) => equalBlockIds(blockId, polka.blockId));
    if (!question || polka.round < question.fromRound) return;
    const known = this.earliest.get(question);
    if (!known || polka.round < known.round) this.earliest.set(question, polka);
  }
}
