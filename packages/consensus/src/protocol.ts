// The vocabulary of Algorithm 1 in "The latest gossip on BFT consensus", for one height.

/** Names a block. The core never sees the block itself. */
export type Value = string;

/** Null is a vote for nil. */
export type VoteValue = Value | null;

export type VoteType = "prevote" | "precommit";
export type Step = "propose" | VoteType;

export interface ValueAtRound {
  readonly value: Value;
  readonly round: number;
}

/** What a validator must remember across a crash: lines 3 to 9. */
export interface State {
  readonly round: number;
  readonly step: Step;
  readonly locked: ValueAtRound | undefined;
  readonly valid: ValueAtRound | undefined;
}

export const INITIAL_STATE: State = {
  round: 0,
  step: "propose",
  locked: undefined,
  valid: undefined,
};

export interface Proposal {
  readonly round: number;
  readonly value: Value;
  /** -1 for a fresh value. */
  readonly validRound: number;
}

export interface Vote {
  readonly type: VoteType;
  readonly round: number;
  /** An index into the powers. */
  readonly validator: number;
  readonly value: VoteValue;
}

export interface Timeout {
  readonly step: Step;
  readonly round: number;
}

/** Messages come with their signatures checked, and a validator's own come back like any other. */
export type Input =
  | { readonly kind: "start" }
  | ({ readonly kind: "proposal" } & Proposal)
  | ({ readonly kind: "vote" } & Vote)
  | ({ readonly kind: "timeout" } & Timeout)
  /** The host holds the whole block, and this is the paper's `valid(v)`. */
  | { readonly kind: "value"; readonly value: Value; readonly valid: boolean }
  /** The host no longer holds the block. */
  | { readonly kind: "value-dropped"; readonly value: Value };

/** To be carried out in order. An effect's `state` must be durable before its signature leaves. */
export type Effect =
  | { readonly kind: "round"; readonly round: number }
  /** Propose `state.valid`, or without one a fresh value, in `state.round`. */
  | { readonly kind: "propose"; readonly state: State }
  | {
      readonly kind: "vote";
      readonly type: VoteType;
      readonly value: VoteValue;
      /** No quorum has vouched for the value yet, so the host may prevote nil instead. */
      readonly fresh: boolean;
      readonly state: State;
    }
  /** The valid value changed, with nothing to sign. */
  | { readonly kind: "remember"; readonly state: State }
  | ({ readonly kind: "schedule"; readonly delayMs: number } & Timeout)
  | ({ readonly kind: "decide" } & ValueAtRound)
  /** A quorum committed a value that this node finds invalid. It must not go on. */
  | ({ readonly kind: "diverge" } & ValueAtRound)
  /** This is the validator's second value at this round and step. */
  | { readonly kind: "conflict"; readonly vote: Vote };

/** A step waits `baseMs + round * deltaMs`, so that in time it outlasts any network delay. */
export type Timeouts = Readonly<
  Record<Step, { readonly baseMs: number; readonly deltaMs: number }>
>;

/** The lines of Algorithm 1 that begin a rule, or one of a rule's branches. */
export const RULE_LINES = [16, 18, 24, 26, 30, 32, 34, 38, 42, 44, 47, 49, 55, 57, 61, 65] as const;
export type RuleLine = (typeof RULE_LINES)[number];

export interface Setup {
  readonly powers: readonly bigint[];
  readonly timeouts: Timeouts;
  /** Whether this node is the round's proposer. */
  proposes(round: number): boolean;
  /** For counting only. */
  reached?(line: RuleLine): void;
}
