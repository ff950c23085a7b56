import { Process } from "./process.ts";
import { type Effect, INITIAL_STATE, type Input, type Setup, type State } from "./protocol.ts";
import { onTimeout, RULES, resumeRound } from "./rules.ts";
import type { VoteCounter } from "./vote-counter.ts";

/**
 * One height of Tendermint, without clock, randomness or I/O. It signs nothing until `start`, but
 * decides without it, so a node that only follows or is catching up need never start.
 */
export class Consensus {
  readonly #process: Process;

  /** After a crash, `state` is that of the last effect which the host made durable. */
  constructor(setup: Setup, state: State = INITIAL_STATE) {
    this.#process = new Process(setup, state);
  }

  get state(): State {
    return this.#process.state;
  }

  get phase(): Process["phase"] {
    return this.#process.phase;
  }

  get votes(): Omit<VoteCounter, "add"> {
    return this.#process.votes;
  }

  apply(input: Input): Effect[] {
    const p = this.#process;
    p.effects = [];
    this.#record(input);
    while (RULES[p.phase].some((rule) => rule(p))) {}
    return p.effects;
  }

  #record(input: Input): void {
    const p = this.#process;
    switch (input.kind) {
      case "start":
        if (p.phase === "waiting") resumeRound(p);
        break;
      case "proposal":
        if (!p.proposals.has(input.round)) p.proposals.set(input.round, input);
        break;
      case "vote": {
        const { kind: _, ...vote } = input;
        if (p.votes.add(vote) === "conflict") p.effects.push({ kind: "conflict", vote });
        break;
      }
      case "timeout":
        onTimeout(p, input);
        break;
      case "value":
        p.validity.set(input.value, input.valid);
        break;
      case "value-dropped":
        p.validity.delete(input.value);
        break;
    }
  }
}
