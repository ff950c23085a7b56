import { expect, test } from "vitest";
import { folderWith, runScript } from "./workspace.ts";

const MEMBERS = ["packages/a", "packages/b", "services/cli", "services/sentry", "services/mempool"];

function check(files) {
  const manifests = MEMBERS.map((folder) => [
    `${folder}/package.json`,
    {
      name: `@quorate/${folder.split("/")[1]}`,
      exports: { ".": "./src/index.ts" },
      imports: { "#platform": { node: "./src/node.ts", default: "./src/web.ts" } },
    },
  ]);
  return runScript("check-imports.mjs", [
    folderWith({ ...Object.fromEntries(manifests), ...files }),
  ]);
}

test("passes a workspace that keeps the rules, whatever its comments and strings say", () => {
  const { status, stdout } = check({
    "packages/a/src/index.ts": `// import "@quorate/sentry";\nexport const a = 'import "@quorate/b"';`,
    "packages/a/test/a.test.ts": 'import "@quorate/b"; import "../src/index.ts";',
    "packages/b/src/index.ts":
      'import "@quorate/a"; import "@quorate/sentry-like"; import "node:fs";',
    "services/sentry/src/index.ts": 'import "@quorate/b";',
    "services/cli/src/main.ts": 'import "@quorate/sentry"; await import("@quorate/mempool");',
  });
  expect([status, stdout]).toEqual([0, "The imports of 5 files follow the rules.\n"]);
});

test.each([
  'import { x } from "@quorate/sentry";',
  'import type { X } from "@quorate/sentry";',
  'export * from "@quorate/sentry";',
  'export { x } from "@quorate/sentry/deep";',
  'export const load = () => import("@quorate/sentry");',
  "export const load = () => import(`@quorate/sentry`);",
  'export type X = import("@quorate/sentry").X;',
])("finds a package importing a service in: %s", (code) => {
  const { status, stderr } = check({ "packages/a/src/index.ts": code });
  expect(stderr).toMatch(/^packages\/a\/src\/index.ts imports .*must not import a service\n$/);
  expect(status).toBe(1);
});

test.each([
  ["only cli may import", { "services/sentry/src/index.ts": 'import "@quorate/mempool";' }],
  ["must stay inside its package", { "packages/a/src/index.ts": 'import "../../b/src/x.ts";' }],
  ["must stay inside its package", { "packages/a/test/a.test.ts": 'import "../../ab/x.ts";' }],
  [
    "cycle between packages: packages/a -> packages/b -> packages/a",
    {
      "packages/a/src/index.ts": 'import "@quorate/b";',
      "packages/b/src/other.ts": 'import "@quorate/a";',
    },
  ],
  [
    "cycle between files: packages/a/src/index.ts -> packages/a/src/web.ts -> packages/a/src/x/y.ts -> packages/a/src/index.ts",
    {
      "packages/a/src/index.ts": 'import "#platform";',
      "packages/a/src/web.ts": 'import type { Y } from "./x/y.ts";',
      "packages/a/src/x/y.ts": 'import "@quorate/a";',
    },
  ],
  ["packages/a/src/index.ts: Unexpected token", { "packages/a/src/index.ts": "import {" }],
  ["found no source files", {}],
])("fails with: %s", (fault, files) => {
  const { status, stderr } = check(files);
  expect(stderr).toContain(fault);
  expect(status).toBe(1);
});
