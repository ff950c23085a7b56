// The bounds of "The Blockchain of Oz", chapter 5, in voting power and at Tendermint's quorum.

export interface Thresholds {
  readonly total: bigint;
  /** Strictly more than two thirds. */
  readonly quorum: bigint;
  /** The least power without which the rest is no quorum. */
  readonly halt: bigint;
  /** The least power that two quorums share. */
  readonly fork: bigint;
}

export function thresholdsOf(total: bigint): Thresholds {
  const quorum = (2n * total) / 3n + 1n;
  return { total, quorum, halt: total - quorum + 1n, fork: 2n * quorum - total };
}

/** The power in each of three disjoint classes of fault. */
export interface Mix {
  /** May do anything. */
  readonly byzantine: bigint;
  /** Sends conflicting messages, and otherwise obeys the protocol. */
  readonly deceitful: bigint;
  /** Fails in any way but by conflicting messages. */
  readonly benign: bigint;
}

/** What is guaranteed. A mix beyond a bound may still do no harm. */
export interface Verdict {
  readonly safe: boolean;
  readonly live: boolean;
}

export function judgeMix(
  { halt, fork }: Thresholds,
  { byzantine, deceitful, benign }: Mix,
): { readonly quorate: Verdict; readonly zlb: Verdict } {
  const safe = byzantine + deceitful < fork;
  return {
    // Quorate's quorum never shrinks, so a deceitful vote for a block that nobody has is a lost vote.
    quorate: { safe, live: byzantine + deceitful + benign < halt },
    zlb: { safe, live: byzantine + benign < halt },
  };
}

/**
 * The power that must vouch for one block, and for no other, before the coalition and all the rest
 * are short of a quorum. Undefined if the coalition is a quorum by itself.
 */
export function confirmationPower(
  { quorum, halt }: Thresholds,
  coalition: bigint,
): bigint | undefined {
  return coalition < quorum ? halt + coalition : undefined;
}
