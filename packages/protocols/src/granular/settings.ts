export interface Settings {
  /** f. A quorum is n − f. */
  readonly faults: number;
  /** d, the length of the longest synchronous path that safety relies on. */
  readonly hops: number;
  readonly deltaMs: number;
  /**
   * The rule to follow as printed: `rank-check`, `echo`, `conflict-pattern`, `precedence`,
   * `view-change-wait` or `locked-echo`.
   */
  readonly printed?: string | undefined;
}

export interface Waits {
  readonly proposeMs: number;
  readonly voteMs: number;
  readonly timeoutMs: number;
  readonly viewChangeMs: number;
}

export function waitsOf({ hops, deltaMs, printed }: Settings): Waits {
  const isHasty = printed === "rank-check";
  return {
    // Nodes enter a view up to Δ apart, and a status takes Δ more.
    proposeMs: (isHasty ? 1 : 2) * deltaMs,
    voteMs: hops * deltaMs,
    // A correct leader's view decides within (6 + d)Δ of the first node's entry.
    timeoutMs: ((isHasty ? 5 : 7) + hops) * deltaMs,
    // The view change travels the whole path, and the lock travels back.
    viewChangeMs: 2 * (printed === "view-change-wait" ? 1 : hops) * deltaMs,
  };
}
