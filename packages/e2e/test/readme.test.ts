import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { CHECKOUT, QUORATE, readJson } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { paste, readPage, shellBlocksOf } from "./support/manual.ts";
import { hashAt } from "./support/rpc.ts";

const USUAL_BASE_PORT = 26657;
const README = readPage("README.md");

// Running these would install and build again, under the feet of the other tests.
test("the README's first two commands are the workspace's scripts, under its own pnpm", () => {
  const { packageManager, scripts } = readJson(CHECKOUT, "package.json");
  const [first] = shellBlocksOf(README);
  expect(first.replace(/ *#.*/g, "")).toBe(
    `npx --yes ${packageManager} start\nnpx --yes ${packageManager} test\n`,
  );
  expect(scripts.start).toMatch(/ && node dist\/quorate\.js devnet$/);
  expect(scripts.test).toContain("vitest run");
});

test("the README's other commands and addresses work on the devnet that the first one starts", async () => {
  const devnet = await Devnet.inTest();
  const page = README.replace(
    /(?<=127\.0\.0\.1:)\d+/g,
    (port) => devnet.basePort + Number(port) - USUAL_BASE_PORT,
  );
  const blocks = shellBlocksOf(page).slice(1);
  // Without the flag, a client would call whatever listens on the usual port.
  expect(blocks.join("")).not.toMatch(/quorate\.js (tx|query) (?!.*--node )/);
  const clone = tempDir();
  mkdirSync(join(clone, "dist"));
  symlinkSync(QUORATE, join(clone, "dist/quorate.js"));

  const { gateways } = await devnet.start();
  const outputOf = await paste(blocks, clone);

  expect(outputOf(" tx ")).toMatch(/^Committed [0-9A-F]{64} at height \d+\n$/);
  const [, height] = outputOf("light verify").match(/^Verified height (\d+)/m);
  const hash = await hashAt(gateways[0], height);
  expect(outputOf("light verify")).toContain(hash);
  expect(outputOf("light verify")).toContain("1 of 1 agree");
  expect(outputOf(" query ")).toMatch(/^satoshi$/m);
  expect(existsSync(join(clone, "net/kustomization.yaml"))).toBe(true);

  const [proxy, explorer] = page.match(/(?<=<)http:[^>]+/g);
  expect(proxy).toBe(devnet.summary.light);
  expect(await hashAt(proxy, height)).toBe(hash);
  expect(await (await fetch(explorer)).text()).toMatch(/^<!doctype html>/i);
});
