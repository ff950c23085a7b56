import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHECKOUT, folderWith, run, runScript } from "./workspace.ts";

const { packageManager } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

describe("the bundle", () => {
  const manifest = {
    version: "9.8.7",
    type: "module",
    bin: { quorate: "dist/quorate.js" },
    dependencies: { "native-module": "1" },
  };

  test("is an executable that knows its version, and loads only the command that runs", () => {
    const root = folderWith({
      "package.json": manifest,
      "dist/stale-chunk.js": "",
      "services/cli/src/main.ts": `await (process.argv[2] ? import("./node.ts") : import("./version.ts"));`,
      "services/cli/src/version.ts": `import sep from "./old.cjs"; console.log(process.env.QUORATE_VERSION, sep);`,
      "services/cli/src/old.cjs": `module.exports = require("path").posix.sep;`,
      "services/cli/src/node.ts": `import "native-module";`,
    });
    expect(runScript("bundle.mjs", [root])).toMatchObject({ status: 0, stderr: "" });
    const command = join(root, "dist/quorate.js");
    expect(run(command)).toMatchObject({ status: 0, stdout: "9.8.7 /\n" });
    expect(run(command, ["node"]).stderr).toContain("Cannot find package 'native-module'");
    expect(readdirSync(join(root, "dist"))).not.toContain("stale-chunk.js");
  });

  test("fails on an import that does not resolve", () => {
    const root = folderWith({
      "package.json": manifest,
      "services/cli/src/main.ts": 'import "./no.ts";',
    });
    const { status, stderr } = runScript("bundle.mjs", [root]);
    expect(stderr).toContain('Could not resolve "./no.ts"');
    expect(status).toBe(1);
  });
});

describe("prepare", () => {
  function prepareUnder(client, exitCode = 0) {
    const code = `console.log(process.argv.slice(2).join(" "), process.env.npm_config_global); process.exit(${exitCode});`;
    const npm_execpath = join(folderWith({ [client]: code }), client);
    return runScript("prepare.mjs", [], { npm_execpath, npm_config_global: "true" });
  }

  test("does nothing under pnpm", () => {
    expect(prepareUnder("pnpm.cjs")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });

  test("under npm, installs and builds locally with the pinned pnpm, and prints nothing", () => {
    const { status, stdout, stderr } = prepareUnder("npm-cli.js");
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr.trim().split("\n")).toEqual([
      expect.stringContaining(`exec --yes -- ${packageManager} install --frozen-lockfile`),
      `exec --yes -- ${packageManager} build undefined`,
    ]);
  });

  test("stops when the install fails", () => {
    const { status, stderr } = prepareUnder("npm-cli.js", 3);
    expect(status).toBe(3);
    expect(stderr).not.toContain("build");
  });
});

describe(".ci/run", () => {
  const DATA = ["config", "ed25519", "ics23", "light-client", "mainnet", "rpc", "vectors"];

  function runCi(folders, failingScript = "none") {
    const root = folderWith({
      npx: `#!/bin/sh\necho "$@"\n[ "$3" != ${failingScript} ]\n`,
      ...Object.fromEntries(folders.map((folder) => [`${folder}/file`, ""])),
    });
    const env = { CONFORMANCE_DATA: root, PATH: `${root}:${process.env.PATH}` };
    return run(join(CHECKOUT, ".ci/run"), [], env);
  }

  const calls = (...scripts) => scripts.map((name) => `--yes ${packageManager} ${name}\n`).join("");

  test("runs every check with the pinned pnpm", () => {
    const stdout = calls("test", "test:long", "lint", "typecheck", "check-imports");
    expect(runCi(DATA)).toMatchObject({ status: 0, stdout });
  });

  test("fails with the first check that does", () => {
    expect(runCi(DATA, "lint")).toMatchObject({
      status: 1,
      stdout: calls("test", "test:long", "lint"),
    });
  });

  test("fails without the conformance data", () => {
    const stderr = expect.stringContaining("conformance data is missing");
    expect(runCi(DATA.slice(1))).toMatchObject({ status: 1, stdout: "", stderr });
  });
});
