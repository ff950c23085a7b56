import { InvalidArgumentError } from "commander";

/** A parser for a flag's value. */
export function wholeNumber(least: number, most = 1_000_000_000): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** The same for several, with commas between. */
export function wholeNumbers(least: number): (text: string) => number[] {
  return (text) => text.split(",").map((each) => wholeNumber(least)(each));
}
