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

/** The default would leave one of two cores idle. */
const IN_PROCESS = { maxWorkers: "100%" };

/** Each file runs a network of real processes, which is work enough for a small machine. */
const END_TO_END = {
  fileParallelism: false,
  sequence: { groupOrder: 1 },
  testTimeout: 240_000,
  hookTimeout: 240_000,
};

export default defineConfig({
  test: {
    // Tests wait on conditions, so these limits only end a test that hangs.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        name: "unit",
        include: ["{packages,services}/*/test/**/*.test.ts", "scripts/test/*.test.ts"],
        exclude: ["packages/e2e/**", ...LONG_SIMULATIONS],
        ...IN_PROCESS,
      },
      {
        name: "e2e",
        include: ["packages/e2e/test/**/*.test.ts"],
        exclude: LONG_E2E,
        ...END_TO_END,
      },
      { name: "long-simulations", include: LONG_SIMULATIONS, ...IN_PROCESS },
      { name: "long-e2e", include: LONG_E2E, ...END_TO_END },
    ].map((test) => ({ extends: true, test })),
  },
});
