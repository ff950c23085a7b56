// The maker of the stored homes runs under vitest, whose hooks end its processes and remove its folders.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/e2e/test/stored/make.ts"],
    setupFiles: ["packages/testkit/src/setup.ts"],
    testTimeout: 600_000,
  },
});
