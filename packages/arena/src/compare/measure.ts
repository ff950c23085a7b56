import type { Conditions } from "../conditions.ts";
import type { Entrant } from "../entrant.ts";
import { type Outcome, play } from "../play.ts";
import { bounded, TooMuchWork } from "../scenario-file/bounded.ts";
import { type Figures, figuresOf, recoveryMsOf, type Stretch } from "./figures.ts";
import { splitsOf } from "./splits.ts";

/** A run that gave no figures. */
interface Mishap {
  readonly seed: number;
  /** Whether it was a run with the comparison's own partition. */
  readonly inPartition: boolean;
  /** The promise that it broke. Absent if the run was given up as too large. */
  readonly property?: string;
  readonly detail: string;
}

/** One protocol at one size. A figure is absent if one of its runs had a mishap. */
export interface Row extends Partial<Figures> {
  readonly protocol: string;
  readonly validators: number;
  readonly finality: Entrant["finality"];
  readonly recoveryMs?: number;
  readonly brokenAssumptions: readonly string[];
  readonly mishaps: readonly Mishap[];
}

/** A promise holds only within its assumptions, so to break it outside them is no failure. */
export function isFailure({ mishaps, brokenAssumptions }: Row): boolean {
  return mishaps.some(({ property }) => !property || brokenAssumptions.length === 0);
}

export async function measure(
  protocol: string,
  entrant: Entrant,
  conditions: Conditions,
  seeds: { readonly seed: number; readonly runs: number },
): Promise<Row> {
  const mishaps: Mishap[] = [];
  const broken = new Set<string>();

  /** The runs of each seed, unless one has a mishap. */
  async function playAll(
    staged: (seed: number) => readonly Conditions[],
    inPartition = false,
  ): Promise<Outcome[] | undefined> {
    const outcomes: Outcome[] = [];
    const runs = Array.from({ length: seeds.runs }, (_, at) => seeds.seed + at).flatMap((seed) =>
      staged(seed).map((given) => ({ seed, given })),
    );
    for (const { seed, given } of runs) {
      for (const how of entrant.assumptions.flatMap((it) => it(given) || [])) broken.add(how);
      try {
        const outcome = await play(entrant, () => bounded(given), seed);
        if (outcome.breach) {
          const { property, detail } = outcome.breach;
          mishaps.push({ seed, inPartition, property, detail });
          return undefined;
        }
        outcomes.push({ ...outcome, outputs: new Map() });
      } catch (error) {
        if (!(error instanceof TooMuchWork)) throw error;
        mishaps.push({ seed, inPartition, detail: error.message });
        return undefined;
      }
    }
    return outcomes;
  }

  // A seed replays, so a run of one height is the beginning of the whole run.
  const wholes = await playAll(() => [conditions]);
  const starts = wholes && (await playAll(() => [{ ...conditions, heights: 1 }]));
  const stretches = wholes?.flatMap((whole, at): Stretch[] =>
    starts?.[at] ? [{ start: starts[at], whole }] : [],
  );
  const recoveries =
    conditions.stableAtMs > 0 ? starts : await playAll((seed) => splitsOf(conditions, seed), true);
  return {
    protocol,
    validators: conditions.validators,
    finality: entrant.finality,
    ...(stretches?.length ? figuresOf(stretches) : {}),
    ...(recoveries && { recoveryMs: recoveryMsOf(recoveries) }),
    brokenAssumptions: [...broken],
    mishaps,
  };
}
