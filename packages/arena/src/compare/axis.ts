export interface Axis {
  readonly isLogarithmic: boolean;
  readonly ticks: readonly number[];
  /** From 0 at the first tick to 1 at the last. */
  shareOf(value: number): number;
}

/** Beyond this ratio, a linear axis would crowd most values at zero. */
const WIDEST_LINEAR = 40;
const MOST_STEPS = 5;

function logarithmic(least: number, most: number): Axis {
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  return {
    isLogarithmic: true,
    ticks: Array.from({ length: high - low + 1 }, (_, at) => 10 ** (low + at)),
    shareOf: (value) => Math.max(0, (Math.log10(value) - low) / (high - low)),
  };
}

function linear(most: number): Axis {
  const unit = 10 ** Math.floor(Math.log10(most / MOST_STEPS));
  const step = unit * ([1, 2, 5].find((factor) => MOST_STEPS * factor * unit >= most) ?? 10);
  const steps = Math.ceil(most / step);
  return {
    isLogarithmic: false,
    ticks: Array.from({ length: steps + 1 }, (_, at) => at * step),
    shareOf: (value) => value / (steps * step),
  };
}

export function axisOf(values: readonly number[]): Axis {
  const positive = values.filter((value) => value > 0);
  if (positive.length === 0) return linear(1);
  const [least, most] = [Math.min(...positive), Math.max(...positive)];
  return most > WIDEST_LINEAR * least ? logarithmic(least, most) : linear(most);
}
