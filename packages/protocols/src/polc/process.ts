import {
  type Effect,
  INITIAL_STATE,
  type Input,
  type Proposal,
  type Setup,
  type State,
  type Step,
  type Timeout,
  type VoteType,
  type VoteValue,
} from "@quorate/consensus";
import type { Core, VoteLog } from "../rounds/index.ts";

/** What a validator holds during one height, and the acts that its rules are made of. */
export abstract class Process implements Core {
  state: State = INITIAL_STATE;
  protected phase: "waiting" | "running" | "ended" = "waiting";
  /** The first proposal of each round. */
  protected readonly proposals = new Map<number, Proposal>();
  /** Whether each block that is held is valid. */
  protected readonly validity = new Map<string, boolean>();
  /** The rounds that have a quorum of votes of one type, for anything. */
  protected readonly busyRounds = new Set<number>();
  protected effects: Effect[] = [];
  readonly #scheduledIn = { propose: -1, prevote: -1, precommit: -1 };

  constructor(
    protected readonly setup: Pick<Setup, "timeouts" | "proposes">,
    protected readonly log: VoteLog,
  ) {}

  /** Applies the first rule that can fire, and says whether there was one. */
  protected abstract fire(): boolean;
  protected abstract enter(round: number): void;
  protected abstract onTimeout(step: Step): void;

  apply(input: Input): Effect[] {
    this.effects = [];
    if (this.phase !== "ended") this.#record(input);
    while (this.phase !== "ended" && this.fire()) {}
    return this.effects;
  }

  #record(input: Input): void {
    if (input.kind === "start") {
      this.phase = "running";
      this.enter(0);
    } else if (input.kind === "timeout") {
      if (input.round === this.state.round) this.onTimeout(input.step);
    } else if (input.kind === "value") {
      this.validity.set(input.value, input.valid);
    } else if (input.kind === "proposal") {
      if (!this.proposals.has(input.round)) this.proposals.set(input.round, input);
    } else if (input.kind === "vote" && this.log.anyQuorum(input.type, input.round)) {
      this.busyRounds.add(input.round);
    }
  }

  /** What a quorum voted for: a block, null for nil, or undefined while there is no such quorum. */
  protected choice(type: VoteType, round: number): VoteValue | undefined {
    return this.log.certificate(type, round)?.subject.block;
  }

  protected update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
  }

  protected vote(type: VoteType, value: VoteValue): void {
    this.update({ step: type });
    this.effects.push({ kind: "vote", type, value, fresh: false, state: this.state });
  }

  /** Once a round for each step. Says whether this was that time. */
  protected schedule(step: Step): boolean {
    const timeout: Timeout = { step, round: this.state.round };
    if (this.#scheduledIn[step] === timeout.round) return false;
    this.#scheduledIn[step] = timeout.round;
    const { baseMs, deltaMs } = this.setup.timeouts[step];
    this.effects.push({ kind: "schedule", ...timeout, delayMs: baseMs + timeout.round * deltaMs });
    return true;
  }
}
