import { describe, expect, test } from "vitest";
import { PROTOCOLS, play, scenariosOf } from "../../src/index.ts";

const SEEDS = 200;

/** The tests that every protocol has: random seeds, replay, and each named scenario. */
export function keepsItsPromises(name) {
  const entrant = PROTOCOLS.get(name);
  const scenarios = scenariosOf(entrant);
  const { stage } = scenarios.get("random");

  describe(name, () => {
    test(`keeps its promise in ${SEEDS} random runs, against each of its lies`, {
      timeout: 600_000,
    }, async () => {
      const lies = new Set();
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { breach, conditions } = await play(entrant, stage, seed);
        expect(breach, `seed ${seed}`).toBeUndefined();
        expect(entrant.assumptions.flatMap((broken) => broken(conditions) || [])).toEqual([]);
        for (const lie of Object.values(conditions.faulty)) lies.add(lie);
      }
      expect([...lies].sort()).toEqual(Object.keys(entrant.lies).sort());
      expect([...lies]).toEqual(
        expect.arrayContaining(["silence", "equivocation", "twins", "selective-release"]),
      );
    });

    test("a seed gives the same run again", async () => {
      expect(await play(entrant, stage, 7)).toEqual(await play(entrant, stage, 7));
    });

    test.for([...scenarios].filter(([key]) => key !== "random"))("%s", async ([, scenario]) => {
      const { breach } = await play(entrant, scenario.stage, 1);
      expect(breach?.property, breach?.detail).toBe(scenario.breaks);
      if (!scenario.flaw) return;
      const printed = await play(entrant, scenario.stage, 1, scenario.flaw.rule);
      expect(printed.breach?.property).toBe(scenario.flaw.breaks);
    });
  });
}
