import type { Conditions } from "../../conditions.ts";

/** A node's clock is off by this much, from one true time to another or for ever. */
export interface ClockError {
  readonly node: number;
  readonly offsetMs: number;
  readonly duringMs?: readonly [from: number, to: number];
}

/** What only this protocol has a use for. */
export interface Settings {
  readonly firstPhaseMs: number;
  /** What each later round adds to a phase. */
  readonly growthMs: number;
  readonly pullEveryMs: number;
  /** The other nodes are observers. */
  readonly committeeSize: number;
  readonly committeeLag: number;
  /** The first levels' committees. Later ones are drawn by the decided payloads. */
  readonly committees: readonly (readonly number[])[];
  readonly clocks: readonly ClockError[];
  /** False lets a run go on past a broken invariant, to the fork that follows from it. */
  readonly checksInvariants: boolean;
}

export interface BakingConditions extends Conditions {
  readonly baking?: Partial<Settings>;
}

export function settingsOf({ delayMs, validators, baking }: BakingConditions): Settings {
  return {
    firstPhaseMs: delayMs[1] + 1,
    growthMs: Math.ceil((delayMs[1] + 1) / 2),
    pullEveryMs: 10 * (delayMs[1] + 1),
    committeeSize: validators,
    committeeLag: 1,
    committees: [],
    clocks: [],
    checksInvariants: true,
    ...baking,
  };
}

export function phasesOf({ firstPhaseMs, growthMs }: Settings): (round: number) => number {
  return (round) => firstPhaseMs + (round - 1) * growthMs;
}

/** The paper's ρ: how far off a clock may be after stability. */
export function skewOf({ clocks }: Settings): number {
  return Math.max(0, ...clocks.map((it) => (it.duringMs ? 0 : Math.abs(it.offsetMs))));
}

/** The paper's Δerr: how far off a clock may be before stability. */
export function clockErrorOf(conditions: Conditions): number {
  const offsetsMs = settingsOf(conditions).clocks.map(({ offsetMs }) => Math.abs(offsetMs));
  return conditions.clockErrorMs + Math.max(0, ...offsetsMs);
}
