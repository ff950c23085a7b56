import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** Hundreds of seeds, planted faults, kills and whole clusters. `pnpm test:long` runs them, as CI does. */
const LONG_SIMULATIONS = [
  "packages/planted-faults/test/faults.test.ts",
  "packages/simulator/test/random-runs.test.ts",
];
const LONG_E2E = [
  "packages/e2e/test/chaos.test.ts",
  "packages/e2e/test/deploy/{disruptions,joining,kubernetes,running}.test.ts",
];

/** These replace a module, which needs a process that has not loaded it. */
const REPLACING_MODULES = [
  "packages/forks/test/audit/collect.test.ts",
  "packages/light/test/walk.test.ts",
];

/** To load and compile the source anew for each file would cost about as much as the tests do. */
const SHARING_PROCESSES = { isolate: false, restoreMocks: true, unstubEnvs: true };

/** More would run out of memory, since a file may start twenty processes. */
const MOST_WORKERS = 8;

/** Tests of real processes wait about as long as they compute, so each core takes two files. */
const TWO_A_CORE = { maxWorkers: Math.min(2 * availableParallelism(), MOST_WORKERS) };

/** A whole cluster is work enough for a small machine. */
const ONE_AT_A_TIME = { fileParallelism: false, sequence: { groupOrder: 1 } };

const END_TO_END = { testTimeout: 240_000, hookTimeout: 240_000 };

export default defineConfig({
  test: {
    // Tests wait on conditions, so these limits only end a test that hangs.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    setupFiles: ["packages/testkit/src/setup.ts"],
    projects: [
      {
        name: "unit",
        include: ["{packages,services}/*/test/**/*.test.ts", "scripts/test/*.test.ts"],
        exclude: ["packages/e2e/**", ...REPLACING_MODULES, ...LONG_SIMULATIONS],
        ...SHARING_PROCESSES,
        ...TWO_A_CORE,
      },
      { name: "unit-isolated", include: REPLACING_MODULES, ...TWO_A_CORE },
      {
        name: "e2e",
        include: ["packages/e2e/test/**/*.test.ts"],
        exclude: LONG_E2E,
        ...END_TO_END,
        ...TWO_A_CORE,
      },
      { name: "long-simulations", include: LONG_SIMULATIONS, maxWorkers: "100%" },
      { name: "long-e2e", include: LONG_E2E, ...END_TO_END, ...ONE_AT_A_TIME },
    ].map((test) => ({ extends: true, test })),
  },
});
