import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts } from "@quorate/testkit";
import { expect, test } from "vitest";
import { edit, quorate, refusal, startInTest } from "./support/command.ts";
import { field, startForeignApp } from "./support/foreign-app.ts";
import { initHome, startNode } from "./support/node.ts";
import { awaitValue, eventually, hashAt, heightAt, reach, rpc, txParams } from "./support/rpc.ts";

async function prepare() {
  const [home, [port, probePort, rpcPort, peerPort]] = [await initHome(), await freePorts(4)];
  const config = join(home, "config/config.toml");
  edit(config, /^proxy_app.*/m, `proxy_app = "tcp://127.0.0.1:${port}"`);
  edit(config, /^prometheus = .*/m, "prometheus = true");
  edit(config, /^prometheus_listen_addr.*/m, `prometheus_listen_addr = "127.0.0.1:${probePort}"`);
  const listeners = ["--rpc-laddr", `127.0.0.1:${rpcPort}`, "--p2p-laddr", `127.0.0.1:${peerPort}`];
  const probe = async (path) => (await fetch(`http://127.0.0.1:${probePort}/${path}`)).text();
  function start() {
    const node = startInTest("node", "--home", home, ...listeners);
    const soon = (condition) => node.whileAlive(eventually(condition));
    return { node, soon, readiness: (why) => soon(async () => why.test(await probe("ready"))) };
  }
  return { home, config, port, probe, start, url: `http://127.0.0.1:${rpcPort}` };
}

const WAITING = /waiting for the application at tcp:.*ECONNREFUSED/;

test("a foreign application comes late, loses its state, and is replayed by the same node", async () => {
  const { home, config, port, probe, start, url } = await prepare();
  edit(config, "[consensus]", "[consensus]\ndouble_sign_check_height = 10");
  const genesis = join(home, "config/genesis.json");
  const state = '{"supply":123456789012345678901234567890,"rate":1.10}';
  writeFileSync(genesis, readFileSync(genesis, "utf8").replace("{", `{"app_state":${state},`));
  const { node, soon, readiness } = start();
  await readiness(WAITING);
  expect(await probe("health")).toBe("ok\n");

  const first = await startForeignApp(port);
  await readiness(/^ready/);
  expect(first.genesisState).toBe(state);
  await rpc(url, "broadcast_tx_sync", txParams("one"));
  await soon(() => first.txs.length === 1 && first.height >= 2);
  await first.stop();
  await readiness(WAITING);

  const second = await startForeignApp(port);
  await soon(() => second.height > first.height);
  expect([second.genesisState, second.txs]).toEqual([state, ["one"]]);
  expect(second.finalized).toEqual(second.finalized.map((_, index) => index + 1));
  await readiness(/^ready/);
  await rpc(url, "broadcast_tx_sync", txParams("two"));
  await awaitValue([url], "", "one,two");
  const [, height] = /^cometbft_consensus_latest_block_height\S* (\d+)/m.exec(
    await probe("metrics"),
  );
  expect(Number(height)).toBeGreaterThan(first.height);

  await second.stop();
  await readiness(WAITING);
  expect(await node.stop()).toBe(0);
  expect(node.stderr).toContain('"stopped"');
});

test("a connection that breaks in any call costs no transaction, and repeats none", async () => {
  const { port, start, url } = await prepare();
  const app = await startForeignApp(port);
  const { soon, readiness } = start();
  const calls = ["checkTx", "prepare", "process", "finalize", "commit"];
  for (const call of calls) {
    await readiness(/^ready/);
    app.faults[call] = () => {
      delete app.faults[call];
      app.hangUp();
    };
    await rpc(url, "broadcast_tx_async", txParams(call));
    await soon(() => !app.faults[call] && app.txs.includes(call));
  }
  expect(app.txs).toEqual(calls);
});

test("a transaction that draws an Exception, and then a hang-up, is refused once", async () => {
  const { port, start, url } = await prepare();
  const app = await startForeignApp(port);
  const { soon, readiness } = start();
  await readiness(/^ready/);
  app.faults.checkTx = () => {
    delete app.faults.checkTx;
    setImmediate(app.hangUp);
    return field(1, field(1, "cannot parse it"));
  };
  const refused = await rpc(url, "broadcast_tx_sync", txParams("bad"));
  expect(refused).toMatchObject({ code: 1, log: expect.stringContaining("cannot parse it") });
  await soon(() => rpc(url, "broadcast_tx_async", txParams("good")));
  await soon(() => app.txs.length > 0);
  expect(app.txs).toEqual(["good"]);
});

test("each misbehaviour ends the node with the call and the cause, and the chain goes on after", async () => {
  const { port, start, url } = await prepare();
  let app = await startForeignApp(port);
  let { node, soon } = start();
  await soon(() => app.height > 0);
  const firstHash = await hashAt(url, 1);
  const shortKey = field(3, field(1, field(1, "short")), field(2, 5));
  for (const [call, answer, why] of [
    ["finalize", field(12), /answer to FinalizeBlock is illegal: it answers Commit/],
    ["finalize", field(21, shortKey), /answer to FinalizeBlock at height \d+ is illegal: .*key/],
    ["commit", field(1, field(1, "disk full")), /failed in Commit: Exception: disk full/],
    ["process", field(18), /answer to ProcessProposal is illegal: its status is 0/],
  ]) {
    app.faults[call] = () => answer;
    expect(await node.ended).toBe(1);
    const { msg, err } = JSON.parse(node.stderr.trim().split("\n").at(-1));
    expect([msg, err]).toEqual([expect.stringMatching(why), undefined]);

    // A blank application makes the node read, and check, every block that it has stored.
    const { height } = app;
    await app.stop();
    app = await startForeignApp(port);
    ({ node, soon } = start());
    await soon(() => app.height > height + 1);
    expect(await hashAt(url, 1)).toBe(firstHash);
  }
});

test.each(["info", "finalize"])(
  "SIGTERM stops a node whose application hangs in %s",
  async (call) => {
    const { port, start } = await prepare();
    const app = await startForeignApp(port);
    let isAsked = false;
    app.faults[call] = () => {
      isAsked = true;
    };
    const { node, soon } = start();
    await soon(() => isAsked);
    expect(await node.stop()).toBe(0);
    expect(node.stderr).toContain('"stopped"');
  },
);

test.each(["socket", "grpc"])(
  "`quorate app` serves over %s, and resumes after a kill",
  async (abci) => {
    const home = await initHome();
    const address = `unix://${home}/app.sock`;
    const flags = ["--home", home, "--address", address, "--abci", abci];
    const app = startInTest("app", "kvstore", ...flags);
    const { url } = await startNode(home, "--proxy-app", address, "--abci", abci);
    await rpc(url, "broadcast_tx_sync", txParams("name=satoshi"));
    await awaitValue([url], "name", "satoshi");
    expect(await quorate("app", "kvstore", ...flags)).toEqual(refusal(/already in use/));
    const height = await heightAt(url);
    await app.stop("SIGKILL");
    const again = startInTest("app", "kvstore", ...flags);
    await reach(url, height + 3);
    await awaitValue([url], "name", "satoshi");
    expect(await again.stop()).toBe(0);
  },
);

test("a bad address is refused at once", async () => {
  const { code, stderr } = await quorate("node", "--home", await initHome(), "--proxy-app", "a:b");
  expect([code, stderr]).toEqual([1, expect.stringContaining("proxy_app: expected an address")]);
});
