/** One attempt at a polka. Validators are named by their numbers. */
export interface Act {
  /** Which of the height's two blocks. */
  readonly block: 0 | 1;
  /** The correct validators that are shown the proposal. With the coalition, they are a quorum. */
  readonly hearers: readonly number[];
  /** Those of them that are shown the polka, and so lock. */
  readonly witnesses: readonly number[];
  /** The coalition precommits the block too, which makes a commit. Otherwise it precommits nil. */
  readonly commits: boolean;
  /** The proposal claims the round of the block's last polka, which the hearers are shown. */
  readonly cites?: boolean;
  /** In the round of the act before, so that the coalition votes twice. */
  readonly sameRound?: boolean;
}

/** The correct validators that are given one block's commit, and how many heights they then add. */
export interface Branch {
  readonly validators: readonly number[];
  readonly heights: number;
}

export const ANSWERS = ["silence", "withholding", "misleading"] as const;

/** How a coalition with over a third of the power, and command of all delays, forks the chain. */
export interface Attack {
  readonly kind: "equivocation" | "amnesia";
  readonly coalition: readonly number[];
  readonly height: number;
  readonly acts: readonly Act[];
  /** By block. A validator on neither has not decided when the partition heals. */
  readonly branches: readonly [Branch, Branch];
  /** How many times a correct node loses power, from the forked height to the halt. */
  readonly crashes: number;
  /** The partition breaks links. Otherwise it holds their messages, and delivers them as it heals. */
  readonly breaksLinks: boolean;
  /** How the coalition answers the audit. */
  readonly answers: (typeof ANSWERS)[number];
  /** The correct validators that the first audit cannot reach. */
  readonly cutOff: readonly number[];
}
