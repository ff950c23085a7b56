import { join } from "node:path";
import { freePort, tempDir } from "@quorate/testkit";
import { expect } from "vitest";
import { edit, quorate, startInTest } from "./command.ts";
import { eventually, heightAt } from "./rpc.ts";

/** A new home, changed to take no well-known port and to listen only on loopback. */
export async function initHome(...flags) {
  const home = tempDir();
  expect(await quorate("init", "--home", home, ...flags)).toMatchObject({ code: 0, stderr: "" });
  edit(join(home, "config/config.toml"), /^laddr = .*/gm, 'laddr = "127.0.0.1:0"');
  return home;
}

/** Runs `quorate node` until the test ends, and waits for its first block. */
export async function startNode(home, ...flags) {
  const address = `127.0.0.1:${await freePort()}`;
  const node = startInTest("node", "--home", home, "--rpc-laddr", `tcp://${address}`, ...flags);
  const url = `http://${address}`;
  await node.whileAlive(eventually(() => heightAt(url)));
  return { node, url };
}
