import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import {
  edit,
  quorate,
  readJson,
  refusal,
  startInTest,
  waitLongerForCommits,
} from "./support/command.ts";
import { initHome } from "./support/node.ts";
import {
  awaitValue,
  eventually,
  hashAt,
  heightAt,
  reach,
  rpc,
  txParams,
  write,
} from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const signingFiles = ({ home, record }) =>
  [record, join(home, "data/consensus.wal")].map((file) => fs.readFileSync(file, "hex"));

async function json(...args) {
  const result = await quorate(...args, "--json");
  expect(result).toMatchObject({ code: 0, stderr: "" });
  return JSON.parse(result.stdout);
}

async function runningNode() {
  const [site] = await writeTestnet(1);
  const running = site.start();
  await running.whileAlive(reach(site.rpc, 2));
  await write(site.rpc, "name", "ada", [site.rpc]);
  return { ...site, running };
}

test("testnet prints how to start each home, and refuses what it cannot do", async () => {
  const out = join(tempDir(), "a net");
  const testnet = (...flags) => quorate("testnet", "--out", out, ...flags);
  expect(await testnet("--target", "nomad")).toEqual(refusal(/Allowed choices are local/));
  expect(await testnet("--base-port", 65_530)).toEqual(refusal(/would need ports up to 655/));
  expect(fs.existsSync(out)).toBe(false);
  const { stdout } = await testnet();
  expect(stdout.match(/ validator --home '.*a net\/site\d-validator'/g)).toHaveLength(4);
  expect(stdout.match(/ sentry --home /g)).toHaveLength(8);
  expect(fs.readdirSync(out)).toHaveLength(12);
  expect(await testnet()).toEqual(refusal(/is not empty/));
});

test("a testnet's homes make blocks, and a rolled-back validator rejoins through its sentry", async () => {
  const [sentry, validator] = await writeTestnet(1, 1);
  const { home } = validator;
  expect(await quorate("rollback", "--home", home)).toEqual(refusal(/no block to roll back/));
  sentry.start();
  const running = validator.start();
  await reach(sentry.rpc, 3);
  await write(sentry.rpc, "a", "1", [sentry.rpc]);
  const { node_info } = await rpc(sentry.rpc, "status");
  expect((await quorate("show-node-id", "--home", sentry.home)).stdout).toBe(`${node_info.id}\n`);
  const [{ pub_key }] = (await rpc(sentry.rpc, "validators")).validators;
  expect(JSON.parse((await quorate("show-validator", "--home", home)).stdout)).toEqual(pub_key);
  for (const command of ["rollback", "unsafe-reset-all"]) {
    expect(await quorate(command, "--home", home)).toEqual(refusal(/already in use by process/));
  }

  await running.stop();
  const before = signingFiles(validator);
  const first = await json("rollback", "--home", home);
  expect(first.removed).toEqual([join(home, "data/kvstore")]);
  const second = await json("rollback", "--home", home);
  const { header } = await rpc(sentry.rpc, "header", { height: String(first.height) });
  expect(second).toEqual({ height: first.height - 1, appHash: header.app_hash, removed: [] });
  expect(signingFiles(validator)).toEqual(before);
  await validator.start().whileAlive(write(sentry.rpc, "b", "2", [sentry.rpc]));
});

test("a lone validator executes its rolled-back blocks again", async () => {
  const [node] = await writeTestnet(1);
  // Without empty blocks, the next height does not begin at once.
  edit(node.config, /create_empty_blocks = true|$/, (found) =>
    found ? "create_empty_blocks = false" : "\n[consensus]\ncreate_empty_blocks = false\n",
  );
  waitLongerForCommits(node.home);
  const running = node.start();
  await running.whileAlive(reach(node.rpc, 1));
  const { height: written } = await rpc(node.rpc, "broadcast_tx_commit", txParams("name=ada"));
  const hash = await hashAt(node.rpc, Number(written) + 1);
  await running.stop();
  const { height } = await json("rollback", "--home", node.home);
  // One more block, which proves the last one's results, may have come before the stop.
  expect([0, 1]).toContain(height - Number(written));
  expect((await json("rollback", "--home", node.home)).height).toBe(height - 1);
  await node.start().whileAlive(reach(node.rpc, height + 1));
  await write(node.rpc, "other", "2", [node.rpc]);
  expect(await hashAt(node.rpc, Number(written) + 1)).toBe(hash);
  await awaitValue([node.rpc], "name", "ada");
});

test("a pruned node names its lowest height, and refuses a rollback or a backup that could not be replayed", async () => {
  const [node] = await writeTestnet(1);
  edit(node.config, /retain_blocks = 0/, () => "retain_blocks = 1");
  const running = node.start();
  await running.whileAlive(reach(node.rpc, 1));
  const earliest = async () => (await rpc(node.rpc, "status")).sync_info.earliest_block_height;
  await running.whileAlive(eventually(async () => (await earliest()) !== "1"));
  await expect(rpc(node.rpc, "block", { height: "1" })).rejects.toThrow(/lowest height is \d/);
  await running.stop();
  expect(await quorate("rollback", "--home", node.home)).toEqual(refusal(/lacks the early blocks/));

  // A slow backup would hold the application as it is now, and the chain as it is later.
  const [application, early] = [join(node.home, "data/kvstore"), tempDir()];
  fs.cpSync(application, early, { recursive: true });
  const again = node.start();
  await again.whileAlive(reach(node.rpc, 2));
  const height = await heightAt(node.rpc);
  await again.whileAlive(eventually(async () => Number(await earliest()) > height + 1));
  await again.stop();
  expect((await quorate("backup", "--home", node.home, "--out", tempDir())).code).toBe(0);
  fs.cpSync(early, application, { recursive: true });
  const refused = await quorate("backup", "--home", node.home, "--out", tempDir());
  expect(refused).toEqual(refusal(/the copy would not start: kvstore is at height/));
});

test("unsafe-reset-all deletes only Quorate's data, and erases the record only with a warning", async () => {
  const node = await runningNode();
  await node.running.stop();
  const [data, before] = [join(node.home, "data"), signingFiles(node)];
  fs.writeFileSync(join(data, "application.db"), "");
  const kept = await json("unsafe-reset-all", "--home", node.home, "--keep-signing-record");
  expect(kept.signingRecordErased).toBe(false);
  expect(signingFiles(node)).toEqual(before);
  const left = ["application.db", "priv_validator_state.json", "quorate.lock"];
  expect(filesIn(data)).toEqual([...left, "consensus.wal"].sort());

  const { stderr } = await quorate("unsafe-reset-all", "--home", node.home);
  expect(stderr).toMatch(/^warning: erasing the signing record .* sign twice/);
  expect([filesIn(data), readJson(node.record).height]).toEqual([left, "0"]);
  await node.start().whileAlive(reach(node.rpc, 1));
  const noHome = tempDir();
  expect(await quorate("unsafe-reset-all", "--home", noHome)).toEqual(refusal(/no such file/));
  expect(filesIn(noHome)).toEqual([]);
});

test("a backup of a running node starts as a home, is private, and cannot sign", async () => {
  const node = await runningNode();
  const key = join(node.home, "config/priv_validator_key.json");
  const paths = `priv_validator_key_file = "${key}"\npriv_validator_state_file = "${node.record}"`;
  edit(node.config, "moniker", `${paths}\nmoniker`);
  const [out, keyed] = [join(tempDir(), "copy"), tempDir()];
  const { height } = await json("backup", "--home", node.home, "--out", out);
  const { stdout } = await quorate(
    "backup",
    "--home",
    node.home,
    "--out",
    keyed,
    "--with-validator-key",
  );
  expect(stdout).toMatch(/Left out: the signing record and the write-ahead log/);
  expect(await quorate("backup", "--home", node.home, "--out", out)).toEqual(refusal(/not empty/));
  expect(filesIn(out).filter((name) => /priv_validator|wal|unfinished/.test(name))).toEqual([]);
  const isOpen = (name) => fs.statSync(join(out, name)).mode & 0o077;
  expect(["", ...filesIn(out)].filter(isOpen)).toEqual([]);
  const hash = await hashAt(node.rpc, height);
  await reach(node.rpc, (await heightAt(node.rpc)) + 1);
  await node.running.stop();

  expect(await quorate("node", "--home", out)).toEqual(refusal(/validator key .* does not exist/));
  expect(await quorate("node", "--home", keyed)).toEqual(refusal(/state.json is missing/));
  expect((await quorate("init", "--home", out)).code).toBe(0);
  await startInTest("node", "--home", out).whileAlive(awaitValue([node.rpc], "name", "ada"));
  expect([await heightAt(node.rpc), await hashAt(node.rpc, height)]).toEqual([height, hash]);
});

test("a backup that is killed leaves no home, and one that fails leaves nothing", async () => {
  const [home, out, failed] = [await initHome(), tempDir(), tempDir()];
  // Reading a pipe that nobody writes holds the backup half way.
  const nodeKey = join(home, "config/node_key.json");
  fs.rmSync(nodeKey);
  execFileSync("mkfifo", [nodeKey]);
  const backup = startInTest("backup", "--home", home, "--out", out);
  await eventually(() => fs.existsSync(join(out, "unfinished/config/genesis.json")));
  await backup.stop("SIGKILL");
  for (const folder of [out, join(out, "unfinished")]) {
    expect(await quorate("sentry", "--home", folder)).toEqual(refusal(/config.toml: no such file/));
  }
  expect(await quorate("backup", "--home", home, "--out", out)).toEqual(refusal(/unfinished run/));

  fs.mkdirSync(join(home, "data/chain"));
  fs.writeFileSync(join(home, "data/chain/data.mdb"), "not a store");
  expect(await quorate("backup", "--home", home, "--out", failed)).toEqual(refusal(/is damaged/));
  expect(filesIn(failed)).toEqual([]);
});

test("version prints what --version does", async () => {
  const { stdout } = await quorate("--version");
  expect((await quorate("version")).stdout).toBe(stdout);
  expect(await json("version")).toMatchObject({ version: stdout.trim(), abci: "2.0.0" });
});
