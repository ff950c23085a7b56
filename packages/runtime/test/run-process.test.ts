import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { freePort, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { lockHome } from "../src/index.ts";
import { homeWith } from "./home.ts";

const instrumented = (port) =>
  homeWith(`instrumentation = { prometheus = true, prometheus_listen_addr = "127.0.0.1:${port}" }`);

function launch({ home = homeWith(""), name = "node", flaw = "" } = {}) {
  const child = fork(join(import.meta.dirname, "fixtures/service.ts"), [home, name, flaw], {
    execArgv: ["--import", "tsx"],
    silent: true,
  });
  const lines = [];
  createInterface(child.stderr).on("line", (line) => lines.push(line));
  const exit = once(child, "exit").then(([code]) => code);
  onTestFinished(() => child.kill("SIGKILL") && exit);
  const logs = () => lines.map((line) => JSON.parse(line));
  const logged = (text) => until(() => logs().find(({ msg }) => msg.includes(text)), text);
  return { child, lines, logs, logged, exit };
}

test.each([
  ["SIGINT", (child) => child.kill("SIGINT")],
  ["SIGTERM", (child) => child.kill("SIGTERM")],
  ["the loss of its parent", (child) => child.disconnect()],
])("a process stops cleanly on %s", async (_, end) => {
  const { child, logged, exit } = launch();
  await logged("started");
  end(child);
  await logged("service stopped");
  expect(await exit).toBe(0);
});

test("a process stops if its parent left before it began", async () => {
  const { child, logged, exit } = launch();
  child.disconnect();
  await logged("service stopped");
  expect(await exit).toBe(0);
});

test("a signal during the start stops the service once it has started", async () => {
  const { child, logged, exit } = launch({ flaw: "slow start" });
  await logged("starting");
  child.kill("SIGTERM");
  await logged("stopping");
  child.send("go on");
  await logged("service stopped");
  expect(await exit).toBe(0);
});

test.each(["a second signal", "the deadline has passed"])(
  "an endless stop ends: %s",
  async (why) => {
    const { child, logged, exit } = launch({ flaw: "endless stop" });
    await logged("started");
    child.kill("SIGTERM");
    await logged("stopping");
    if (why === "a second signal") child.kill("SIGINT");
    expect(await logged("exiting before")).toMatchObject({ level: "warn", why });
    expect(await exit).toBe(0);
  },
);

test.each(["fail", "throw", "reject", "bad stop"])(
  "%s logs the stack and exits with 1",
  async (fault) => {
    const { child, logged, exit } = launch({ flaw: fault });
    await logged("started");
    if (fault === "bad stop") child.kill("SIGTERM");
    else child.send(fault);
    expect((await logged("broken")).err.stack).toContain("service.ts");
    expect(await exit).toBe(1);
  },
);

test.each([
  ["100%s wrong", 'log_level = "silent"', "bad start"],
  ["config.toml: monikr: unknown key", 'monikr = "a"', ""],
])("a failed start says only: %s", async (message, toml, flaw) => {
  const { logs, logged, exit } = launch({ home: homeWith(toml), flaw });
  expect(await logged(message)).not.toHaveProperty("err");
  expect(await exit).toBe(1);
  expect(logs()).toHaveLength(1);
});

test("the log is JSON, keeps large numbers whole, and warns once of unused keys", async () => {
  const { lines, logs, logged } = launch({ home: homeWith('db_backend = "x"\np2p.upnp = true') });
  await logged("started");
  expect(logs()).toMatchObject([
    { level: "warn", name: "node", keys: ["db_backend", "p2p.upnp"] },
    { level: "info", moniker: "adjusted" },
    { msg: "started" },
  ]);
  expect(lines[1]).toContain("9007199254740993");
});

test.each(["destroy", "pause"])("a process outlives a %s of its log's reader", async (action) => {
  const { child, logged, exit } = launch();
  await logged("started");
  child.stderr[action]();
  for (let round = 0; round < 2; round++) {
    child.send("chatter");
    await once(child, "message");
  }
  child.kill("SIGTERM");
  expect(await exit).toBe(0);
});

test("health, readiness and metrics follow the service", async () => {
  const port = await freePort();
  const { child, logged } = launch({ home: instrumented(port), flaw: "slow start" });
  async function get(path) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    return `${response.status} ${(await response.text()).trim()}`;
  }
  await logged("starting");
  expect([await get("/health"), await get("/ready")]).toEqual(["200 ok", "503 starting"]);
  child.send("go on");
  await logged("started");
  expect(await get("/ready?verbose")).toBe("200 ready");
  child.send("lag");
  await until(async () => (await get("/ready")) === "503 catching up");
  expect(await get("/health")).toBe("200 ok");
  expect(await get("/metrics")).toMatch(/^200 .*process_resident_memory_bytes \d+/s);
  expect(await get("//%")).toMatch(/^404/);
});

test("a busy port is named", async () => {
  const port = await freePort();
  const server = createServer().listen(port, "127.0.0.1");
  onTestFinished(() => server.close());
  const { logged, exit } = launch({ home: instrumented(port) });
  await logged(`cannot listen on 127.0.0.1:${port}: the port is already in use`);
  expect(await exit).toBe(1);
});

test("a home has one process, whatever its name, until that one crashes", async () => {
  const home = homeWith("");
  const first = launch({ home });
  await first.logged("started");
  const second = launch({ home, name: "validator" });
  await second.logged(`home ${home} is already in use by process ${first.child.pid} (node)`);
  expect(await second.exit).toBe(1);
  first.child.kill("SIGKILL");
  await first.exit;
  const unlock = lockHome(home, "test");
  expect(() => lockHome(home, "test")).toThrow(`in use by process ${process.pid} (test)`);
  unlock();
  await launch({ home }).logged("started");
});
