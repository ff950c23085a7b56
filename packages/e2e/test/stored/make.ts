// `pnpm stored-homes` adds an archive of what the built command writes today. Its keys are made for it.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir, hostname } from "node:os";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { CHECKOUT } from "../support/command.ts";
import { write } from "../support/rpc.ts";
import { ARCHIVE_FOLDER, archiveNames, filesIn, machine } from "./archive.ts";
import { makeFork, makeHaltedLight } from "./make-fork.ts";
import { makeLocked } from "./make-locked.ts";
import { makeNode } from "./make-node.ts";
import { json, startDevnet } from "./steps.ts";

async function makeLedger(home) {
  const devnet = await startDevnet(home, "--validators", 1, "--sentries", 0, "--app", "ledger");
  await json("keys", "add", "alice", "--home", home);
  await json(
    "send",
    "alice",
    1000,
    "--from",
    "faucet",
    "--home",
    home,
    "--node",
    devnet.gateways[0],
  );
  await devnet.stop();
}

async function makeBakery(home) {
  const devnet = await startDevnet(home, "--protocol", "tenderbake", "--validators", 1);
  await write(devnet.gateways[0], "baked", "before", devnet.gateways);
  await devnet.stop();
}

/** Logs, locks, default monikers and learnt addresses tell of the machine. */
function removeTraces(folder) {
  for (const name of filesIn(folder)) {
    const file = join(folder, name);
    if (/\/logs\/|lock\.mdb$|^(?!sentry).*addrbook/.test(name)) rmSync(file);
    if (name.endsWith("quorate.lock")) writeFileSync(file, "");
    if (!name.endsWith("config.toml")) continue;
    writeFileSync(file, readFileSync(file, "utf8").replace(`"${hostname()}"`, '"stored"'));
  }
  const traces = [join(folder, "../quorate-"), CHECKOUT, `${homedir()}/`, `"${hostname()}"`];
  const hasTrace = (name) => traces.some((it) => readFileSync(join(folder, name)).includes(it));
  expect(filesIn(folder).filter(hasTrace)).toEqual([]);
}

test("make an archive of homes", async () => {
  const folder = tempDir();
  const at = (path) => join(folder, path);
  const [rpc, p2p] = await freePorts(2);
  const facts = { machine: machine(), ports: { rpc, p2p } };
  facts.node = await makeNode(at, facts.ports);
  facts.locked = await makeLocked(at);
  facts.fork = await makeFork(at);
  await makeHaltedLight(at, facts.ports);
  cpSync(join(CHECKOUT, "examples/scenario.toml"), at("scenario.toml"));
  await makeLedger(at("devnet"));
  // Last, since a baker's rounds grow while it is stopped.
  await makeBakery(at("bakery"));
  writeFileSync(at("facts.json"), JSON.stringify({ ...facts, madeAtMs: Date.now() }, null, 2));
  removeTraces(folder);

  mkdirSync(ARCHIVE_FOLDER, { recursive: true });
  const archive = join(ARCHIVE_FOLDER, `${archiveNames().length + 1}.tar.gz`);
  const anonymous = ["--owner=0", "--group=0", "--numeric-owner"];
  execFileSync("tar", [...anonymous, "-czf", archive, "-C", folder, "."]);
});
