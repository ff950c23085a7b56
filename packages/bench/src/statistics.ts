export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

function ascending(values: readonly number[]): number[] {
  if (values.length === 0) throw new Error("there are no values to summarize");
  return values.toSorted((a, b) => a - b);
}

/** By nearest rank: the least value that `percent` of the values do not exceed. */
export function percentile(values: readonly number[], percent: number): number {
  const rank = Math.max(1, Math.ceil((percent * values.length) / 100));
  return ascending(values)[rank - 1] as number;
}

export function spread(values: readonly number[]): Spread {
  const sorted = ascending(values);
  const at = (index: number): number => sorted.at(index) as number;
  const middle = (sorted.length - 1) / 2;
  return { median: (at(Math.floor(middle)) + at(Math.ceil(middle))) / 2, min: at(0), max: at(-1) };
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
