// The synchronizer (section 4): the chain and the clock give the round, with no messages.
type PhaseMs = (round: number) => number;

const PHASES = ["propose", "preendorse", "endorse"] as const;

export interface Position {
  readonly round: number;
  readonly phase: (typeof PHASES)[number];
  readonly leftMs: number;
}

function roundMs(phaseMs: PhaseMs, round: number): number {
  const ms = phaseMs(round);
  if (!(ms > 0 && Number.isFinite(ms))) {
    throw new RangeError(`a phase must last a positive time, but round ${round}'s lasts ${ms} ms`);
  }
  return PHASES.length * ms;
}

/** How long a level's first `rounds` rounds take. */
export function spanMs(phaseMs: PhaseMs, rounds: number): number {
  let sumMs = 0;
  for (let round = 1; round <= rounds; round++) sumMs += roundMs(phaseMs, round);
  return sumMs;
}

/** Figure 3, and lines 48-52. `offsetMs` is the time since the level began. */
export function positionAt(phaseMs: PhaseMs, offsetMs: number): Position {
  let [round, restMs] = [1, offsetMs];
  while (restMs >= roundMs(phaseMs, round)) restMs -= roundMs(phaseMs, round++);
  const index = Math.floor(restMs / phaseMs(round));
  const leftMs = (index + 1) * phaseMs(round) - restMs;
  return { round, phase: PHASES[index] ?? "endorse", leftMs };
}

/** Numbers a level's phases from 1. */
export function stepOf({ round, phase }: Position): number {
  return PHASES.length * (round - 1) + PHASES.indexOf(phase) + 1;
}

export function roundOf(step: number): number {
  return Math.max(1, Math.ceil(step / PHASES.length));
}
