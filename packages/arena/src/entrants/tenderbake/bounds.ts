// The paper's bounds (section 7), for a run's conditions.
import { faultsOf } from "@quorate/protocols/kit";
import { positionAt, spanMs } from "@quorate/protocols/tenderbake";
import type { Conditions } from "../../conditions.ts";
import { clockErrorOf, phasesOf, settingsOf, skewOf } from "./settings.ts";

/** A reply brings this many of the simulator's small blocks. */
const BLOCKS_A_REPLY = 64;

export function bufferBound(bakers: number): number {
  return 4 * bakers + 2;
}

/** The first round whose phases are longer than δ + 2ρ. */
export function firstLongRound(conditions: Conditions): number {
  const settings = settingsOf(conditions);
  const lackMs = conditions.delayMs[1] + 2 * skewOf(settings) - settings.firstPhaseMs;
  return lackMs < 0 ? 1 : 2 + Math.floor(lackMs / settings.growthMs);
}

function fetchMs({ delayMs }: Conditions, blocks: number): number {
  return 2 * delayMs[1] * Math.max(1, Math.ceil(blocks / BLOCKS_A_REPLY));
}

/** Theorem 3, when the first undecided level began at `startMs`. */
export function recoveryBounds(
  conditions: Conditions,
  level: number,
  startMs: number,
): { printedMs: number; repairedMs: number } {
  const settings = settingsOf(conditions);
  const phaseMs = phasesOf(settings);
  const roundAfter = (ms: number): number =>
    positionAt(phaseMs, Math.max(0, conditions.stableAtMs + ms - startMs)).round;
  const andItsRound = (ms: number): number => ms + 3 * phaseMs(roundAfter(ms));
  const errorMs = clockErrorOf(conditions);
  const printedMs = Math.max(
    errorMs,
    andItsRound(settings.pullEveryMs + fetchMs(conditions, level - 1)),
    andItsRound(0) + 3 * phaseMs(roundAfter(0) + 1),
  );
  // A node that was ahead never goes back to the start of its round, so it joins at the next.
  return { printedMs, repairedMs: Math.max(printedMs, andItsRound(errorMs)) };
}

export function allowanceMs(conditions: Conditions): number {
  const settings = settingsOf(conditions);
  const phaseMs = phasesOf(settings);
  const rounds = faultsOf(settings.committeeSize) + 2;
  const latestMs = conditions.stableAtMs + clockErrorOf(conditions);
  const pullMs = settings.pullEveryMs + fetchMs(conditions, latestMs / spanMs(phaseMs, 1));
  // All must have the head, which may take a pull, before the f + 2 long rounds can begin.
  const levelMs = (waitMs: number): number =>
    spanMs(
      phaseMs,
      Math.max(positionAt(phaseMs, waitMs).round, firstLongRound(conditions)) + rounds,
    );
  // The level that is open at stability may have begun at any time up to then.
  const openMs = clockErrorOf(conditions) + levelMs(latestMs + pullMs);
  return openMs + (conditions.heights - 1) * levelMs(pullMs) + pullMs;
}
