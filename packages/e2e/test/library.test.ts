import { join } from "node:path";
import { freePort } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { CHECKOUT, edit, Running, run } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { project } from "./support/project.ts";
import { awaitValue, reach, rpc, txParams } from "./support/rpc.ts";

function startExample(...args) {
  const program = [process.execPath, "--import", "tsx", "counter.ts"];
  const running = new Running(args, { program, cwd: project() });
  onTestFinished(() => running.stop("SIGKILL"));
  return running;
}

async function countToTwo(url) {
  await reach(url, 1);
  for (const count of ["1", "2"]) {
    expect((await rpc(url, "broadcast_tx_sync", txParams(count))).code).toBe(0);
    await awaitValue([url], "", count);
  }
  const refused = await rpc(url, "broadcast_tx_sync", txParams("0"));
  expect(refused).toMatchObject({ code: 1, log: "count higher" });
}

test("the package exports three names", async () => {
  const code = 'console.log(Object.keys(await import("quorate")).join())';
  const { stdout } = await run(process.execPath, ["--input-type=module", "-e", code], {
    cwd: project(),
  });
  expect(stdout).toBe("Verdict,runNode,serveApplication\n");
});

test("the shipped types accept the example, and catch a mistake in it", async () => {
  const cwd = project();
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node", "counter.ts"];
  const typeCheck = () => run(join(CHECKOUT, "node_modules/.bin/tsc"), flags, { cwd });
  expect(await typeCheck()).toMatchObject({ code: 0, stdout: "" });
  edit(join(cwd, "counter.ts"), "appHash: hashOf(0)", 'appHash: "text"');
  edit(join(cwd, "counter.ts"), "type Application,", "type Application, type Judgement,");
  const { stdout } = await typeCheck();
  expect(stdout).toMatch(/^counter.ts.*error.*'Judgement'/m);
  expect(stdout).toMatch(/^counter.ts.*error TS2322/m);
});

test("the example runs embedded, and is replayed after a restart", async () => {
  const [home, address] = [await initHome(), `127.0.0.1:${await freePort()}`];
  edit(join(home, "config/config.toml"), /(\[rpc\][^[]*?laddr = ).*/, `$1"${address}"`);
  const first = startExample("node", home);
  await first.whileAlive(countToTwo(`http://${address}`));
  expect(await first.stop()).toBe(0);
  await startExample("node", home).whileAlive(awaitValue([`http://${address}`], "", "2"));
});

test("the example runs as an ABCI server", async () => {
  const address = `tcp://127.0.0.1:${await freePort()}`;
  const app = startExample("serve", address);
  const { url } = await app.whileAlive(startNode(await initHome(), "--proxy-app", address));
  await countToTwo(url);
});
