import type { Fraction } from "@quorate/risk";
import { explained } from "./flags.ts";

/** The chance is raised to the depth exactly, and each further digit makes the depth ten times larger. */
const SURVIVAL_PLACES = 4;
export const DEPOSIT_PLACES = 6;

/** Voting power, or a share of the total. */
export type Amount = bigint | Fraction;

export interface RiskFlags {
  readonly node: URL;
  readonly height?: number;
  readonly genesis?: string;
  readonly byzantine?: Amount;
  readonly deceitful?: Amount;
  readonly benign?: Amount;
  readonly coalition?: Amount | string[];
  readonly branches?: number;
  readonly survival: Fraction;
  readonly deposit: Fraction;
  readonly depth?: number;
  readonly blockValue?: bigint;
  readonly json?: boolean;
}

function parseDecimal(text: string, places: number): Fraction | undefined {
  const [, whole, part = ""] = /^(\d{1,18})(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || part.length > places) return undefined;
  return { numerator: BigInt(whole + part), denominator: 10n ** BigInt(part.length) };
}

/** The denominator must be a power of ten. */
export function showDecimal({ numerator, denominator }: Fraction): string {
  const part = `${denominator + (numerator % denominator)}`.slice(1).replace(/0+$/, "");
  return `${numerator / denominator}${part && `.${part}`}`;
}

function parseAmount(text: string): Amount | undefined {
  if (/^\d{1,19}$/.test(text)) return BigInt(text);
  const percent = text.endsWith("%") ? parseDecimal(text.slice(0, -1), 6) : undefined;
  if (!percent || percent.numerator > 100n * percent.denominator) return undefined;
  return { numerator: percent.numerator, denominator: 100n * percent.denominator };
}

const AN_AMOUNT = "a whole amount of voting power, or a share from 0% to 100%";

export const amountFlag = explained((text) => {
  const amount = parseAmount(text);
  if (amount !== undefined) return amount;
  throw new Error(`expected ${AN_AMOUNT}`);
});

export const coalitionFlag = explained((text): Amount | string[] => {
  const addresses = text.split(",").map((item) => item.trim().toUpperCase().replace(/^0X/, ""));
  if (addresses.every((address) => /^[0-9A-F]{40}$/.test(address))) return addresses;
  const amount = parseAmount(text);
  if (amount !== undefined) return amount;
  throw new Error(`expected ${AN_AMOUNT}, or addresses of 40 hex digits with commas between`);
});

export const survivalFlag = explained((text) => {
  const chance = parseDecimal(text, SURVIVAL_PLACES);
  if (chance && chance.numerator <= chance.denominator) return chance;
  throw new Error(`expected a chance from 0 to 1, with at most ${SURVIVAL_PLACES} decimals`);
});

export const depositFlag = explained((text) => {
  const factor = parseDecimal(text, DEPOSIT_PLACES);
  if (factor) return factor;
  throw new Error(`expected a factor such as 0.1, with at most ${DEPOSIT_PLACES} decimals`);
});

export const valueFlag = explained((text) => {
  if (/^\d{1,78}$/.test(text) && BigInt(text) > 0n) return BigInt(text);
  throw new Error("expected a whole number of coins above zero");
});
