import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { needTools, pathOf } from "./support/cluster/tools.ts";
import { CHECKOUT, run } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { awaitValue } from "./support/rpc.ts";

/** Each of these downloads every dependency and builds the command. */
const INSTALL_LIMIT_MS = 900_000;

/** As in a user's shell, without what the test runner and its package manager have set. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|NODE_PATH|VITEST|npm_(execpath|package_|lifecycle_))/.test(name),
  ),
);

async function succeed(cwd, command, ...args) {
  const { code, stdout, stderr } = await run(command, args, {
    cwd,
    env,
    timeout: INSTALL_LIMIT_MS,
  });
  expect(code, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout.trim();
}

async function tarball() {
  const clone = tempDir();
  await succeed(clone, "git", "clone", "--quiet", CHECKOUT, ".");
  return join(clone, await succeed(clone, "npm", "pack", "--silent"));
}

async function gitUrl() {
  return `git+${pathToFileURL(CHECKOUT)}#${await succeed(CHECKOUT, "git", "rev-parse", "HEAD")}`;
}

test.for([
  ["npm pack's tarball", tarball],
  ["a git URL", gitUrl],
])(
  "installed from %s, `quorate` runs a devnet and generates manifests",
  { timeout: INSTALL_LIMIT_MS },
  async ([, source], context) => {
    context.skip(process.env.TEST_INSTALL !== "1", "TEST_INSTALL=1 is not set");
    needTools(context, "kustomize");
    const cwd = tempDir();
    writeFileSync(join(cwd, "package.json"), '{ "private": true }');
    await succeed(cwd, "npm", "install", "--no-audit", "--no-fund", await source());
    const bin = join(cwd, "node_modules/.bin/quorate");

    const devnet = await Devnet.inTest({ program: [bin], cwd, env });
    const { gateways } = await devnet.start();
    await succeed(cwd, bin, "tx", "installed=yes", "--mode", "sync", "--node", gateways[0]);
    await awaitValue(gateways, "installed", "yes");
    expect(await succeed(cwd, bin, "query", "installed", "--node", gateways[3])).toBe("yes");

    await succeed(cwd, bin, "testnet", "--target", "k8s", "--monitoring", "--out", "net");
    expect(await succeed(cwd, pathOf("kustomize"), "build", "net")).toContain("site3-validator");
  },
);
