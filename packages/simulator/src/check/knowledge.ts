import { type Plan, powerOf, powersAt, sum } from "../plan.ts";
import type { Ballot, Kind } from "./ballots.ts";

interface Question {
  readonly height: number;
  /** Each of these may be left out, to mean any. */
  readonly round?: number;
  readonly kind?: Kind;
  readonly value?: string;
}

/** The genuine messages that have ever reached one node, or that it signed. It can know no more. */
export class Knowledge {
  readonly #byHeight = new Map<number, Set<Ballot>>();

  constructor(private readonly plan: Plan) {}

  learn(ballot: Ballot): void {
    const known = this.#byHeight.get(ballot.height) ?? new Set();
    this.#byHeight.set(ballot.height, known.add(ballot));
  }

  matching({ height, round, kind, value }: Question): Ballot[] {
    return [...(this.#byHeight.get(height) ?? [])].filter(
      (ballot) =>
        (round ?? ballot.round) === ballot.round &&
        (kind ?? ballot.kind) === ballot.kind &&
        (value ?? ballot.value) === ballot.value,
    );
  }

  /** Whether validators with more than `thirds` thirds of the power signed something that matches. */
  exceeds(thirds: 1n | 2n, question: Question): boolean {
    const powers = powersAt(this.plan, question.height);
    const signers = this.matching(question).map(({ validator }) => validator);
    return 3n * powerOf(powers, signers) > thirds * sum(powers);
  }

  /** The rounds in which more than two thirds signed this. */
  quorumRounds(height: number, kind: Kind, value: string): number[] {
    const rounds = new Set(this.matching({ height, kind, value }).map(({ round }) => round));
    return [...rounds].filter((round) => this.exceeds(2n, { height, round, kind, value }));
  }
}
