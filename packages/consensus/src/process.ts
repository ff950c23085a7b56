import type { Effect, Proposal, RuleLine, Setup, State, Value } from "./protocol.ts";
import { VoteCounter } from "./vote-counter.ts";

/** The paper's process p during one height: its variables and its message log. */
export class Process {
  readonly votes: VoteCounter;
  /** The first proposal of each round. */
  readonly proposals = new Map<number, Proposal>();
  /** `valid(v)` for each value whose block the host holds. */
  readonly validity = new Map<Value, boolean>();
  /** The last round in which each "for the first time" timeout was scheduled. */
  readonly scheduledIn = { prevote: -1, precommit: -1 };
  phase: "waiting" | "running" | "ended" = "waiting";
  effects: Effect[] = [];

  constructor(
    readonly setup: Setup,
    public state: State,
  ) {
    this.votes = new VoteCounter(setup.powers);
  }

  reach(line: RuleLine): void {
    this.setup.reached?.(line);
  }
}
