import type { RoundState, Vote } from "../rpc/answers.ts";

const KEPT_ROUNDS = 5;
/** `consensus_state` gives only this many digits of an address or a hash. */
const FINGERPRINT = 12;
const VOTE_TEXT = /^Vote\{\d+:([0-9A-F]+) \S+ ([0-9A-F]+) /;
const STEPS = [
  "NewHeight",
  "NewRound",
  "Propose",
  "Prevote",
  "PrevoteWait",
  "Precommit",
  "PrecommitWait",
  "Commit",
];

export const fingerprint = (hex: string): string => hex.slice(0, FINGERPRINT);

/** By the validator's fingerprint, that of the block that it voted for, or "" for nil. */
export type Ballots = Map<string, string>;

export interface Position {
  readonly height: number;
  readonly round: number;
  readonly step: string;
}

export interface Round {
  readonly height: number;
  readonly round: number;
  proposer?: string;
  readonly prevotes: Ballots;
  readonly precommits: Ballots;
}

function record(ballots: Ballots, address: string, hash: string): void {
  const voter = fingerprint(address);
  if (!ballots.has(voter)) ballots.set(voter, /^0*$/.test(hash) ? "" : fingerprint(hash));
}

function order({ height, round, step }: Position, other: Position): number {
  const steps = STEPS.indexOf(step) - STEPS.indexOf(other.step);
  return height - other.height || round - other.round || steps;
}

/** The votes of the last few rounds, from events and snapshots that arrive in any order. */
export class Rounds {
  position: Position | undefined;
  /** Newest first. */
  list: Round[] = [];

  enter(height: number, round: number, step: string, proposer?: string): void {
    const position = { height, round, step: step.replace("RoundStep", "") };
    if (!this.position || order(position, this.position) > 0) this.position = position;
    const entered = this.#round(height, round);
    entered.proposer ??= proposer;
  }

  addVote({ type, height, round, validator_address, block_id }: Vote): void {
    const { prevotes, precommits } = this.#round(Number(height), round);
    record(type === 1 ? prevotes : precommits, validator_address, block_id.hash);
  }

  addSnapshot(state: RoundState): void {
    const [height = 0, round = 0, step = 1] = state["height/round/step"].split("/").map(Number);
    this.enter(height, round, STEPS[step - 1] ?? "", state.proposer?.address || undefined);
    for (const set of state.height_vote_set ?? []) {
      for (const kind of ["prevotes", "precommits"] as const) {
        for (const text of set[kind] ?? []) {
          const [, address, hash] = VOTE_TEXT.exec(text) ?? [];
          if (address && hash) record(this.#round(height, set.round)[kind], address, hash);
        }
      }
    }
  }

  #round(height: number, round: number): Round {
    const known = this.list.find((each) => each.height === height && each.round === round);
    if (known) return known;
    const added: Round = { height, round, prevotes: new Map(), precommits: new Map() };
    this.list = [...this.list, added]
      .sort((a, b) => b.height - a.height || b.round - a.round)
      .slice(0, KEPT_ROUNDS);
    return added;
  }
}
