import type { JustificationQuestion, Justifications } from "@quorate/proto/fork";
import type * as pb from "@quorate/proto/types";
import type { SignedVote } from "../machine/machine.ts";
import { type Plan, powerOf, powersAt, sum } from "../plan.ts";
import { type Ballots, valueOfHash } from "./ballots.ts";
import type { Report } from "./violation.ts";

interface Debt {
  readonly question: JustificationQuestion;
  /** The last round whose polka will do. */
  readonly toRound: number;
  readonly reason: string;
}

/** The polkas that one correct validator must be able to show. It outlives the validator's crashes. */
export class OwedPolkas {
  readonly #debts: Debt[] = [];
  #lock: SignedVote | undefined;

  constructor(
    private readonly name: string,
    private readonly plan: Plan,
    private readonly ballots: Ballots,
  ) {}

  signed(vote: SignedVote): void {
    const { type, height, round, blockId } = vote;
    if (!blockId) return;
    const owe = (fromRound: number, toRound: number, what: string): void => {
      const reason = `${what} at height ${height}, round ${round}`;
      this.#debts.push({ question: { height, blockId, fromRound }, toRound, reason });
    };
    const lock = this.#lock;
    if (type === "precommit") {
      this.#lock = vote;
      owe(round, round, "its precommit");
    } else if (
      lock?.height === height &&
      valueOfHash(lock.blockId?.hash) !== valueOfHash(blockId.hash)
    ) {
      owe(lock.round, round - 1, "leaving its lock");
    }
  }

  /** Asks for each, from this height on. */
  async collect(
    fromHeight: number,
    ask: (question: JustificationQuestion) => Promise<Justifications>,
    report: Report,
  ): Promise<void> {
    const due = this.#debts.filter(({ question }) => question.height >= fromHeight);
    for (const debt of due) {
      const { polkas } = await ask(debt.question);
      if (polkas.some((polka) => this.#pays(polka, debt))) continue;
      report("kept-polkas", `${this.name} shows no polka for ${debt.reason}`);
    }
  }

  #pays({ round, signatures }: pb.Commit, { question, toRound }: Debt): boolean {
    const { height, blockId, fromRound } = question;
    const value = valueOfHash(blockId?.hash);
    const voters = signatures.flatMap(({ signature }) => {
      const ballot = this.ballots.bySignature(signature);
      const fits = ballot?.kind === "prevote" && ballot.height === height && ballot.round === round;
      return fits && ballot.value === value ? ballot.validator : [];
    });
    const powers = powersAt(this.plan, height);
    const power = powerOf(powers, voters);
    return round >= fromRound && round <= toRound && 3n * power > 2n * sum(powers);
  }
}
