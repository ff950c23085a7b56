import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Tests wait on conditions, so these limits only end a test that hangs.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["{packages,services}/*/test/**/*.test.ts", "scripts/test/*.test.ts"],
          exclude: ["packages/e2e/**"],
        },
      },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["packages/e2e/test/**/*.test.ts"],
          // Each file runs a network of real processes, which is work enough for a small machine.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 240_000,
          hookTimeout: 240_000,
        },
      },
    ],
  },
});
