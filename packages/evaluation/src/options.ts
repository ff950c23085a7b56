export interface RunOptions {
  /** Draws the overlay, the crashed validators and the disks' delays. */
  readonly seed: number;
  /** A node's arrivals move to the nearest multiple of this, and are handled together. */
  readonly stepMs: number;
  /** Spares the work in `shortcuts/`, which the simulated nodes are charged for all the same. */
  readonly shortcuts: boolean;
}

export const DEFAULT_OPTIONS: RunOptions = { seed: 1, stepMs: 10, shortcuts: true };
