import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts } from "@quorate/testkit";
import { expect, test } from "vitest";
import { edit, quorate, readJson, refusal, run, waitLongerForCommits } from "./support/command.ts";
import { Devnet, PORTS } from "./support/devnet.ts";
import { occupy, survivors } from "./support/processes.ts";
import { eventually, hashAt, heightAt, read, rpc, write } from "./support/rpc.ts";

const SMALLEST = ["--validators", 1, "--sentries", 0];

test("with no flags it runs four sites, restarts a killed validator and stops on Ctrl-C", async () => {
  const devnet = await Devnet.inTest({ detached: true });
  const { gateways, summary } = await devnet.start("--json");
  expect(JSON.parse(devnet.run.stdout)).toEqual(summary);
  expect(gateways).toEqual([0, 1, 2, 3].map((n) => `http://127.0.0.1:${devnet.basePort + n}`));
  expect(summary.processes).toHaveLength(9);
  await write(gateways[0], "name", "satoshi", gateways);

  const killed = devnet.find(2, "validator");
  process.kill(killed.pid, "SIGKILL");
  await eventually(() => devnet.find(2, "validator").pid !== killed.pid);
  expect(devnet.childPids).toContain(devnet.find(2, "validator").pid);
  // The chain now needs the restarted validator.
  devnet.freeze(3, "validator");
  await hashAt(gateways[2], (await heightAt(gateways[2])) + 3);
  // A slow start also says what it is waiting for.
  expect(devnet.run.stderr.replace(/^Still waiting .*\n/gm, "")).toBe(
    "Restarting site2-validator: it got SIGKILL\n",
  );

  // A terminal signals the whole process group.
  const pids = devnet.childPids;
  process.kill(-devnet.run.child.pid, "SIGINT");
  expect(await devnet.run.ended).toBe(0);
  expect([survivors(pids), existsSync(devnet.summaryFile)]).toEqual([[], false]);
  for (const { log } of summary.processes)
    expect(readFileSync(log, "utf8")).toMatch(/"stopped"}\n$/);
});

test("with --sentries 0 a site is one process, and the printed lines work when pasted", async () => {
  const devnet = await Devnet.inTest();
  const { gateways, summary } = await devnet.start("--sentries", 0);
  expect(summary.processes.map(({ role }) => role).join()).toBe("node,node,node,node,light-client");
  await write(gateways[3], "direct", "yes", gateways);
  await devnet.stop();
  waitLongerForCommits(summary.processes[0].home);
  await devnet.resume();

  const [curl, tx, query, verify] = devnet.run.stdout.match(/^ {2}(curl|node|quorate) .*/gm);
  const paste = (line) => run("sh", ["-c", line]);
  expect(JSON.parse((await paste(curl)).stdout).result.tx_result.code).toBe(0);
  expect((await paste(tx)).stdout).toMatch(/^Committed [0-9A-F]{64} at height \d+\n$/);
  await eventually(async () => (await paste(query)).stdout === "hal\n");
  expect(await paste(verify)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Verified/),
  });
});

test("a killed devnet leaves no process, frozen or nats-server, and starts again", async () => {
  const devnet = await Devnet.inTest();
  await devnet.start("--validators", 1, "--sentries", 0, "--split");
  await write(devnet.gateways[0], "before", "the kill", devnet.gateways);
  const pids = devnet.childPids;
  expect(pids).toEqual(expect.arrayContaining(devnet.summary.processes.map(({ pid }) => pid)));
  devnet.freeze(0, "mempool", "nats");
  await devnet.stop("SIGKILL");
  await eventually(() => survivors(pids).length === 0);

  await devnet.resume();
  expect(survivors(devnet.summary.processes.map(({ pid }) => pid))).toHaveLength(6);
  expect(await read(devnet.gateways[0], "before")).toBe("the kill");
});

test("without NATS the pools are unready, and the validator and sentry stay ready", async () => {
  const devnet = await Devnet.inTest();
  await devnet.start("--validators", 1, "--split");
  const label = `quorate_ready{chain_id="${devnet.summary.chainId}"}`;
  for (const role of ["mempool", "evidence", "rpc-gateway"]) {
    expect(await (await fetch(`${devnet.find(0, role).metrics}/metrics`)).text()).toContain(label);
  }
  const nats = devnet.find(0, "nats");
  writeFileSync(join(nats.home, "nats.conf"), "no_such_setting: 1\n");
  process.kill(nats.pid, "SIGKILL");
  const readiness = async (role) => (await fetch(`${devnet.find(0, role).metrics}/ready`)).status;
  for (const role of ["mempool", "evidence"]) {
    await eventually(async () => (await readiness(role)) === 503);
  }
  expect([await readiness("validator"), await readiness("sentry")]).toEqual([200, 200]);
  await eventually(() => /Restarting site0-nats: .*no_such_setting/.test(devnet.run.stderr));

  writeFileSync(join(nats.home, "nats.conf"), "max_payload: 8MB\n");
  await eventually(async () => (await readiness("mempool")) === 200);
});

test("a home is used by one devnet, keeps its shape and edits, and can move its ports", async () => {
  const devnet = await Devnet.inTest();
  const { summary, home } = await devnet.start("--validators", 2, "--sentries", 0);
  await write(summary.gateways[0], "kept", "yes", summary.gateways);
  expect(await quorate("devnet", "--home", home)).toEqual(refusal(/already in use by process \d+/));
  expect(devnet.summary).toEqual(summary);
  await devnet.stop();

  for (const [flags, made] of [
    [["--validators", 3], /made with --validators 2/],
    [["--sentries", 1], /made with --sentries 0/],
    [["--app", "noop"], /made with --app kvstore/],
    [["--split"], /made without --split/],
  ]) {
    expect(await quorate("devnet", "--home", home, ...flags)).toEqual(refusal(made));
  }

  const config = join(home, "site0-node/config/config.toml");
  edit(config, /^moniker = .*/m, 'moniker = "mine" # my own note');
  const [basePort] = await freePorts(PORTS);
  await devnet.resume("--validators", 2, "--base-port", basePort);
  const [first, second] = devnet.gateways;
  expect([first, second]).toEqual([0, 1].map((n) => `http://127.0.0.1:${basePort + n}`));
  expect((await rpc(first, "status")).node_info.moniker).toBe("mine");
  expect(readFileSync(config, "utf8")).toContain("# my own note");
  expect(await read(second, "kept")).toBe("yes");
  await write(first, "moved", "yes", [second]);
});

test("its light client starts again after its trust has expired", async () => {
  const devnet = await Devnet.inTest();
  const { summary } = await devnet.start(...SMALLEST);
  await devnet.stop();
  const stoppedAtMs = Date.now();
  const config = join(summary.processes[1].home, "config/config.toml");
  edit(config, "[light]", '[light]\ntrusting_period = "15s"');
  await eventually(() => Date.now() > stoppedAtMs + 15_000, "the stored headers to expire");

  await devnet.resume();
  const height = (await heightAt(summary.gateways[0])) + 1;
  expect(await hashAt(summary.light, height)).toBe(await hashAt(summary.gateways[0], height));
});

test("a process that cannot start ends the devnet with its error", async () => {
  const devnet = await Devnet.inTest();
  await devnet.start("--validators", 1);
  const [pids, { home }] = [devnet.childPids, devnet.find(0, "validator")];
  await devnet.stop("SIGKILL");
  await eventually(() => survivors(pids).length === 0);
  expect(existsSync(devnet.summaryFile)).toBe(true);

  writeFileSync(join(home, "config/priv_validator_key.json"), "{}");
  expect(await quorate("devnet", "--home", devnet.home)).toEqual(
    refusal(/error: site0-validator cannot start: .*priv_validator_key.json: priv_key/),
  );
  expect(existsSync(devnet.summaryFile)).toBe(false);
});

test("a busy port is named before anything is made", async () => {
  const devnet = await Devnet.inTest();
  const lastPort = devnet.basePort + 21;
  await occupy(lastPort);
  expect(await quorate("devnet", ...devnet.place)).toEqual(
    refusal(`:${lastPort}: the port is already in use.*\n.*${devnet.basePort} to ${lastPort}`),
  );
  expect(existsSync(join(devnet.home, "layout.json"))).toBe(false);
});

test("an interrupted creation starts afresh, and other people's files are left alone", async () => {
  const devnet = await Devnet.inTest();
  const { home, basePort } = devnet;
  const [layoutFile, keyFile] = ["layout.json", "site0-node/key"].map((name) => join(home, name));
  mkdirSync(join(home, "site0-node"));
  writeFileSync(keyFile, "precious");
  expect(await quorate("devnet", ...devnet.place, ...SMALLEST)).toEqual(
    refusal(/no devnet's home/),
  );

  const layout = { validators: 1, sentries: 0, split: false, app: "noop", basePort };
  writeFileSync(layoutFile, JSON.stringify({ ...layout, formatVersion: 3, complete: false }));
  expect(await quorate("devnet", "--home", home)).toEqual(
    refusal(/format version 3.*newer release/),
  );
  expect(readFileSync(keyFile, "utf8")).toBe("precious");

  writeFileSync(layoutFile, JSON.stringify({ ...layout, formatVersion: 1, complete: false }));
  await devnet.resume();
  expect(readJson(layoutFile)).toEqual({ ...layout, formatVersion: 1, complete: true });
  expect((await rpc(devnet.gateways[0], "abci_info")).response.data).toContain("noop");
  await devnet.stop();
  expect(await quorate("devnet", "--home", home, "--protocol", "tenderbake")).toEqual(
    refusal(/was made with --protocol tendermint/),
  );
});

test.each([
  [["--validators", 0], /--validators.*from 1 to 100/],
  [["--sentries", "two"], /--sentries.*from 0 to 10/],
  [["--app", "chess"], /--app: expected one of kvstore, ledger, noop, got "chess"/],
  [["--base-port", 65_530], /needs 22 ports, so expected at most 65514/],
])("it refuses %j", async (flags, why) => {
  const devnet = await Devnet.inTest();
  expect(await quorate("devnet", ...devnet.place, ...flags)).toEqual(refusal(why));
});
