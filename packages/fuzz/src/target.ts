import type { Random } from "./random.ts";

/** A class of error, or for code that throws plain ones, a pattern for the message. */
export type Refusal = (abstract new (...args: never[]) => Error) | RegExp;

/** Counts what became of mutated inputs. With none accepted, only the first checks were tried. */
export class Tally {
  accepted = 0;
  refused = 0;

  count(isAccepted: boolean): void {
    if (isAccepted) this.accepted++;
    else this.refused++;
  }

  /** Gives undefined on the parser's own refusal, and lets any other error through. */
  async attempt<Value>(
    refusal: Refusal,
    parse: () => Value | Promise<Value>,
  ): Promise<Value | undefined> {
    try {
      const value = await parse();
      this.accepted++;
      return value;
    } catch (error) {
      const isRefusal =
        refusal instanceof RegExp
          ? error instanceof Error && refusal.test(error.message)
          : error instanceof refusal;
      if (!isRefusal) throw error;
      this.refused++;
      return undefined;
    }
  }
}

/** Depends on nothing but `random`, so that a seed repeats it. It throws on a fault. */
export type Run = (random: Random, tally: Tally) => void | Promise<void>;

export interface Target {
  /** How many runs take about a second. */
  readonly runsPerSecond: number;
  /** Makes the valid inputs. */
  prepare(): Run | Promise<Run>;
}
