import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadConfig, readGenesis } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { freePorts, tempDir } from "@quorate/testkit";
import { parseGenesis, parseKeyFile } from "@quorate/types";
import { afterAll, beforeAll, expect, test } from "vitest";
import { edit, QUORATE, quorate, Running, readJson, refusal, run } from "./support/command.ts";
import { Devnet, PORTS } from "./support/devnet.ts";
import { forgeFork } from "./support/forged-recovery.ts";
import { awaitValue, eventually, heightAt, read, rpc, txParams, write } from "./support/rpc.ts";

const RECORD = "data/priv_validator_state.json";
const apply = (file, home, ...flags) => quorate("recover", "apply", file, "--home", home, ...flags);
const genesisIn = (home) => readGenesis({ config: loadConfig(home), disk: createFileDisk(home) });

/** Every file's hash, but for those of locks. */
function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.includes("lock"))
    .map((entry) => join(entry.parentPath, entry.name));
  const hashOf = (file) => createHash("sha256").update(readFileSync(file)).digest("hex");
  return Object.fromEntries(files.map((file) => [file.slice(folder.length + 1), hashOf(file)]));
}

// A stopped devnet that has `common` below the height, `branch` above it, and `pending` in a mempool.
let devnet: Devnet;
let height: number;
let certify: Awaited<ReturnType<typeof forgeFork>>;
let oldId: string;
let kept: string;

beforeAll(async () => {
  const [basePort] = await freePorts(PORTS);
  const home = mkdtempSync(join(tmpdir(), "quorate-"));
  devnet = Object.assign(new Devnet(), { home, basePort, options: {} });
  await devnet.start("--sentries", 0);
  const { gateways, chainId } = devnet.summary;
  const [url] = gateways;
  await write(url, "common", "yes", gateways);
  height = (await heightAt(url)) + 2;
  await eventually(async () => (await heightAt(url)) >= height);
  await write(url, "branch", "yes", gateways);
  const fileOf = (site, name) => readFileSync(join(home, `site${site}-node/config`, name), "utf8");
  const keys = [0, 1, 2, 3].map((site) => parseKeyFile(fileOf(site, "priv_validator_key.json")));
  certify = await forgeFork(url, height, keys, parseGenesis(fileOf(0, "genesis.json")).params);
  await devnet.stop();

  const alone = new Running(["node", "--home", join(home, "site0-node")]);
  const submit = () => rpc(url, "broadcast_tx_sync", txParams("pending=yes"));
  await alone.whileAlive(eventually(submit)).finally(() => alone.stop());
  [oldId, kept] = [chainId, `data/revisions/${chainId}`];
});

afterAll(async () => {
  await devnet.stop();
  rmSync(devnet.home, { recursive: true });
});

function copyOf(name) {
  const copy = tempDir();
  cpSync(join(devnet.home, name), copy, { recursive: true });
  return copy;
}

test("a certificate that is wrong, or lacks consent, changes nothing", async () => {
  const home = copyOf("site0-node");
  const before = contentsOf(home);
  const cut = certify();
  writeFileSync(cut, readFileSync(cut).subarray(0, 500));
  const misspelt = certify();
  writeFileSync(misspelt, readFileSync(misspelt, "utf8").replace('"removed"', '"remvoed"'));
  for (const [file, why] of [
    [cut, /cut short/],
    [misspelt, /plan.remvoed: unknown key; did you mean removed/],
    [certify({ signers: [0] }), /the signatures have 10 voting power/],
    [certify({ change: { chainId: "other" } }), /is for chain "other"/],
    [certify({ change: { appHash: new Uint8Array(32) } }), /another application hash/],
    [certify({ otherRound: 1 }), /without proof.*--accept-unjustified/],
  ]) {
    expect(await apply(file, home)).toEqual(refusal(why));
  }
  expect(contentsOf(home)).toEqual(before);
});

test("a crash before any rename leaves a home that starts on neither chain until a rerun", async () => {
  const certificate = certify();
  const before = contentsOf(join(devnet.home, "site0-node"));
  const killer = join(tempDir(), "killer.cjs");
  writeFileSync(
    killer,
    `const fs = require("node:fs/promises"), { rename } = fs;
    let left = Number(process.env.RENAMES);
    fs.rename = (...paths) => (left-- > 0 ? rename(...paths) : process.kill(process.pid, "SIGKILL"));
    require("node:module").syncBuiltinESMExports();`,
  );
  const stages = [];
  for (let renames = 1; stages.at(-1) !== "new"; renames++) {
    const home = copyOf("site0-node");
    const words = ["-r", killer, QUORATE, "recover", "apply", certificate, "--home", home];
    const env = { ...process.env, RENAMES: renames };
    expect((await run(process.execPath, words, { env })).code).toBe(null);
    const stage = await genesisIn(home).then(
      ({ chainId }) => (chainId === oldId ? "old" : "new"),
      ({ message }) => message.match(/interrupted/)[0],
    );
    stages.push(stage);
    if (stage === "old") expect(contentsOf(home)).toMatchObject(before);
    if (renames === 4) {
      for (const command of ["mempool", "unsafe-reset-all"]) {
        expect(await quorate(command, "--home", home)).toEqual(refusal(/was interrupted/));
      }
    }

    expect((await apply(certificate, home)).code).toBe(0);
    const moved = contentsOf(join(home, kept));
    for (const path of Object.keys(before).filter((each) => each.startsWith("data/"))) {
      expect([path, moved[path]]).toEqual([path, before[path]]);
    }
    expect(readJson(home, RECORD).height).toBe("0");
    expect(readJson(home, "config/genesis.json").initial_height).toBe(`${height}`);
  }
  expect([...new Set(stages)]).toEqual(["old", "interrupted", "new"]);
});

test("a home with a shared genesis, a linked store and a remote signer moves on too", async () => {
  const [home, outside] = [copyOf("site1-node"), tempDir()];
  for (const [path, name] of [
    ["config/genesis.json", "genesis.json"],
    ["data/chain", "chain"],
  ]) {
    renameSync(join(home, path), join(outside, name));
    symlinkSync(join(outside, name), join(home, path));
  }
  edit(join(home, "config/config.toml"), /^/, 'priv_validator_laddr = "tcp://127.0.0.1:0"\n');
  const before = contentsOf(outside);
  const { stdout } = await apply(certify(), home);
  expect(stdout).toMatch(/Give the remote signer the chain id.*genesis.json is unchanged/s);
  expect(contentsOf(outside)).toEqual({ "genesis.json": before["genesis.json"] });
  expect(contentsOf(join(home, kept))["data/chain/data.mdb"]).toBe(before["chain/data.mdb"]);
  expect((await genesisIn(home)).initialHeight).toBe(height);

  const copy = join(tempDir(), "copy");
  expect((await quorate("backup", "--home", home, "--out", copy)).code).toBe(0);
  expect((await genesisIn(copy)).initialHeight).toBe(height);
});

test("a home without blocks or a record takes the certificate, and gets no record", async () => {
  const home = copyOf("site1-node");
  rmSync(join(home, "data"), { recursive: true });
  expect((await apply(certify(), home)).stdout).toContain("no blocks by which to confirm");
  expect(existsSync(join(home, RECORD))).toBe(false);
});

test("a home whose blocks end before the fork needs a flag, and is sent to state sync", async () => {
  const [home, certificate] = [copyOf("site1-node"), certify({ change: { height: 100_000 } })];
  expect(await apply(certificate, home)).toEqual(refusal(/ends at height.*--trust-certificate/));
  expect((await apply(certificate, home, "--trust-certificate")).stdout).toContain("state sync");
  expect(await quorate("node", "--home", home)).toEqual(
    refusal(/not all kept.*Join by state sync/),
  );
});

test("a whole devnet restarts from the common state, with what was pending", async () => {
  const certificate = certify();
  const applied = JSON.parse((await apply(certificate, devnet.home, "--json")).stdout);
  expect(applied.homes[0].notes).toContain(
    "Pending transactions carried over to the new chain: 1.",
  );
  await devnet.resume();
  const { gateways, light, chainId } = devnet.summary;
  expect(chainId).toBe(applied.chainId);
  await awaitValue(gateways, "pending", "yes");
  expect([await read(light, "common"), await read(gateways[3], "branch")]).toEqual(["yes", ""]);
  expect((await rpc(light, "validators")).total).toBe("2");
  expect(await apply(certificate, devnet.home)).toEqual(refusal(/already in use/));
  await devnet.stop();

  const home = join(devnet.home, "site0-node");
  const before = contentsOf(home);
  expect(Number(readJson(home, RECORD).height)).toBeGreaterThanOrEqual(height);
  expect((await apply(certificate, home)).stdout).toContain("applied already");
  expect(await apply(certify({ label: "rival" }), home)).toEqual(refusal(/never takes a second/));
  expect(contentsOf(home)).toEqual(before);

  // A rollback empties the application, which both chains' blocks then fill again.
  expect((await quorate("rollback", "--home", home)).code).toBe(0);
  devnet.run = new Running(["node", "--home", home]);
  await devnet.run.whileAlive(awaitValue([gateways[0]], "common", "yes"));
  expect(await read(gateways[0], "branch")).toBe("");
});
