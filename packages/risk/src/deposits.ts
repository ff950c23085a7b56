// Theorem 5.13 of "The Blockchain of Oz". With a branches, a deposit of b times the most that a block
// may move, and an attack that outlasts each block with chance ρ, waiting w blocks covers the expected
// loss if (1 − ρ^(w+1))·b ≥ (a − 1)·ρ^(w+1).
import type { Thresholds } from "./thresholds.ts";

export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export interface Attack {
  readonly branches: bigint;
  /** ρ, from 0 to 1. It is raised to the depth exactly, so the caller must limit its digits. */
  readonly survival: Fraction;
}

function divideUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor;
}

function approximate({ numerator, denominator }: Fraction): number {
  return Number(numerator) / Number(denominator);
}

/** The b at which both sides are equal. Its denominator is zero if the attack is never caught. */
function breakEven({ branches, survival }: Attack, depth: number): Fraction {
  const blocks = BigInt(depth + 1);
  const [escapes, all] = [survival.numerator ** blocks, survival.denominator ** blocks];
  return { numerator: (branches - 1n) * escapes, denominator: all - escapes };
}

function covers(attack: Attack, deposit: Fraction, depth: number): boolean {
  const { numerator, denominator } = breakEven(attack, depth);
  return deposit.numerator * denominator >= numerator * deposit.denominator;
}

/** The least w, or undefined if none is enough. */
export function leastDepth(attack: Attack, deposit: Fraction): number | undefined {
  if (covers(attack, deposit, 0)) return 0;
  const { branches, survival } = attack;
  if (survival.numerator === survival.denominator || deposit.numerator === 0n) return undefined;
  // Logarithms only say where to look: their rounding can be off by one either way.
  const blocks =
    Math.log1p(Number(branches - 1n) / approximate(deposit)) / -Math.log(approximate(survival));
  let depth = Math.max(1, Math.ceil(blocks - 1));
  while (!covers(attack, deposit, depth)) depth++;
  while (covers(attack, deposit, depth - 1)) depth--;
  return depth;
}

/** The least b with this denominator, or undefined if none is enough. */
export function leastDeposit(
  attack: Attack,
  depth: number,
  denominator: bigint,
): Fraction | undefined {
  const exact = breakEven(attack, depth);
  if (exact.numerator === 0n) return { numerator: 0n, denominator };
  if (exact.denominator === 0n) return undefined;
  return { numerator: divideUp(exact.numerator * denominator, exact.denominator), denominator };
}

/**
 * What a coalition must stand to lose, and what the whole set must then have at stake, in proportion
 * to power. Only the power that two quorums share is sure to be exposed, however large the coalition.
 */
export function stakeFor(
  { total, fork }: Thresholds,
  deposit: Fraction,
  blockValue: bigint,
): { readonly coalition: bigint; readonly total: bigint } {
  const coalition = divideUp(deposit.numerator * blockValue, deposit.denominator);
  return { coalition, total: divideUp(coalition * total, fork) };
}
