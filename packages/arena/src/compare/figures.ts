import type { Outcome } from "../play.ts";

export interface Figures {
  readonly finalityMs: number;
  readonly blocksPerSecond: number;
  readonly messagesPerDecision: number;
  readonly bytesPerDecision: number;
  readonly peakBuffer: number;
  readonly deepestRevocation: number;
}

/** A run, and the same run up to its first decision on a stable network. */
export interface Stretch {
  readonly start: Outcome;
  readonly whole: Outcome;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Rates leave the start out, or a protocol would be charged for filling its pipeline. */
function growth(
  stretches: readonly Stretch[],
  total: "heights" | "endedAtMs" | "messages" | "bytes",
): number {
  return sum(
    stretches.map(({ start, whole }) => {
      const isAllStart = whole.heights <= start.heights || whole.endedAtMs <= start.endedAtMs;
      return whole[total] - (isAllStart ? 0 : start[total]);
    }),
  );
}

export function figuresOf(stretches: readonly Stretch[]): Figures {
  const wholes = stretches.map(({ whole }) => whole);
  const heights = growth(stretches, "heights");
  return {
    finalityMs: mean(wholes.flatMap(({ finalityMs }) => finalityMs)),
    blocksPerSecond: (1000 * heights) / growth(stretches, "endedAtMs"),
    messagesPerDecision: growth(stretches, "messages") / heights,
    bytesPerDecision: growth(stretches, "bytes") / heights,
    peakBuffer: Math.max(...wholes.map(({ peakBuffer }) => peakBuffer)),
    deepestRevocation: Math.max(...wholes.map(({ deepestRevocation }) => deepestRevocation)),
  };
}

export function recoveryMsOf(outcomes: readonly Outcome[]): number {
  return mean(
    outcomes.map(
      ({ recoveredAtMs, endedAtMs, conditions }) =>
        (recoveredAtMs ?? endedAtMs) - conditions.stableAtMs,
    ),
  );
}
