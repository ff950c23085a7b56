import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { freePort, tempDir } from "@quorate/testkit";
import { startBrowser } from "@quorate/testkit/browser";
import { expect, onTestFinished, test } from "vitest";
import { needTools, pathOf } from "./support/cluster/tools.ts";
import { CHECKOUT, edit, Running, readJson, run } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { openExplorer } from "./support/explorer.ts";
import { awaitValue, hashAt, heightAt, reach } from "./support/rpc.ts";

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

const binIn = (cwd) => join(cwd, "node_modules/.bin/quorate");

/** The project that docs/applications.md asks for. */
async function projectWith(source) {
  const cwd = tempDir();
  const tsx = `tsx@${readJson(CHECKOUT, "package.json").devDependencies.tsx}`;
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  await succeed(cwd, "npm", "install", "--no-audit", "--no-fund", source, tsx);
  return cwd;
}

async function startDevnetWithAValue(cwd) {
  const bin = binIn(cwd);
  const devnet = await Devnet.inTest({ program: [bin], cwd, env });
  const { gateways } = await devnet.start();
  await succeed(cwd, bin, "tx", "installed=yes", "--mode", "sync", "--node", gateways[0]);
  await awaitValue(gateways, "installed", "yes");
  expect(await succeed(cwd, bin, "query", "installed", "--node", gateways[3])).toBe("yes");
  return devnet;
}

async function expectExplorerToFindTheValue(gateway) {
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const { see, search, card } = await openExplorer(browser, gateway);
  await see("Live");
  await search("app.key = 'installed'");
  await card("1 transaction").waitFor();
}

async function expectLibraryToProveTheValue(cwd, [primary, witness]) {
  // A state is proved by the header after its own.
  await reach(primary, (await heightAt(primary)) + 1);
  const root = { height: 1, hash: await hashAt(primary, 1) };
  const options = JSON.stringify({ primary, witnesses: [witness], root });
  const wallet = `import { createLightClient } from "quorate/light";
    const { value } = await createLightClient(${options}).query("installed");
    console.log(new TextDecoder().decode(value));`;
  writeFileSync(join(cwd, "wallet.js"), wallet);
  expect(await succeed(cwd, process.execPath, "wallet.js")).toBe("yes");
}

async function expectManifestsToBuild(cwd) {
  await succeed(cwd, binIn(cwd), "testnet", "--target", "k8s", "--monitoring", "--out", "net");
  expect(await succeed(cwd, pathOf("kustomize"), "build", "net")).toContain("site3-validator");
}

async function expectExampleToCount(cwd) {
  copyFileSync(join(cwd, "node_modules/quorate/examples/counter.ts"), join(cwd, "counter.ts"));
  await succeed(cwd, binIn(cwd), "init", "--home", "home");
  const [config, address] = [join(cwd, "home/config/config.toml"), `127.0.0.1:${await freePort()}`];
  edit(config, /^laddr = .*/gm, 'laddr = "127.0.0.1:0"');
  edit(config, /(\[rpc\][^[]*?laddr = ).*/, `$1"${address}"`);

  const program = [process.execPath, "--import", "tsx", "counter.ts"];
  const example = new Running(["node", "home"], { program, cwd, env });
  onTestFinished(() => example.stop("SIGKILL"));
  const url = `http://${address}`;
  await example.whileAlive(reach(url, 1));
  await succeed(cwd, binIn(cwd), "tx", "1", "--mode", "sync", "--node", url);
  await example.whileAlive(awaitValue([url], "", "1"));
}

test.for([
  ["npm pack's tarball", tarball],
  ["a git URL", gitUrl],
])(
  "installed from %s, the devnet, explorer, light library, generator and example all run",
  { timeout: INSTALL_LIMIT_MS },
  async ([, source], context) => {
    context.skip(process.env.TEST_INSTALL !== "1", "TEST_INSTALL=1 is not set");
    needTools(context, "kustomize");
    const cwd = await projectWith(await source());

    const { gateways } = await startDevnetWithAValue(cwd);
    await expectExplorerToFindTheValue(gateways[0]);
    await expectLibraryToProveTheValue(cwd, gateways);
    await expectManifestsToBuild(cwd);
    await expectExampleToCount(cwd);
  },
);
