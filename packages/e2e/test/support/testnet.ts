import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { expect } from "vitest";
import { quorate, startInTest } from "./command.ts";

/** The homes of a new testnet on free ports. Each can `start` until the test ends. */
export async function writeTestnet(validators, sentries = 0, ...flags) {
  const [basePort] = await freePorts(1 + validators * (3 + 2 * sentries));
  const out = tempDir();
  const shape = ["--validators", validators, "--sentries", sentries, "--base-port", basePort];
  const result = await quorate("testnet", "--out", out, ...shape, ...flags, "--json");
  expect(result).toMatchObject({ code: 0, stderr: "" });
  return JSON.parse(result.stdout).homes.map((each) => ({
    ...each,
    config: join(each.home, "config/config.toml"),
    genesis: join(each.home, "config/genesis.json"),
    record: join(each.home, "data/priv_validator_state.json"),
    start: () => startInTest(each.role, "--home", each.home),
  }));
}
