import { CALM } from "./conditions.ts";
import type { Entrant, Scenario } from "./entrant.ts";

/** The protocol's own, after those that every protocol has. */
export function scenariosOf(entrant: Entrant): ReadonlyMap<string, Scenario<unknown>> {
  const common: Record<string, Scenario<unknown>> = {
    random: {
      about: "random delays, partitions and lies, within the protocol's assumptions",
      stage: (random) => ({ conditions: entrant.randomConditions(random) }),
    },
    calm: { about: "nothing goes wrong", stage: () => ({ conditions: { ...CALM, heights: 20 } }) },
  };
  return new Map(Object.entries({ ...common, ...entrant.scenarios }));
}
