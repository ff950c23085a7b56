export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

function ascending(values: readonly number[]): number[] {
  if (values.length === 0) throw new Error("there are no values to summarize");
  return values.toSorted((a, b) => a - b);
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
