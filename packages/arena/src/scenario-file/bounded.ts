import { formatNumber } from "@quorate/simulator/report";
import type { Conditions } from "../conditions.ts";
import type { Staging } from "../entrant.ts";

/** A packet in flight has been counted, so this bounds memory as well as time. */
const MAX_STEPS = 5_000_000;

export class TooMuchWork extends Error {}

/** A user's conditions may leave a protocol's assumptions, where nothing limits what it sends. */
export function bounded(conditions: Conditions, maxSteps = MAX_STEPS): Staging<unknown> {
  let steps = 0;
  function step(): undefined {
    if (++steps <= maxSteps) return;
    throw new TooMuchWork(
      `was given up after ${formatNumber(maxSteps)} messages and timers; ` +
        "lower validators, load.heights or unstable.until",
    );
  }
  return {
    conditions,
    route: step,
    watcher: {
      handled(_node, _machine, input) {
        if (input.kind === "timer") step();
      },
    },
  };
}
