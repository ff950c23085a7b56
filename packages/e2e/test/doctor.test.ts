import { spawnSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "@quorate/testkit";
import { expect, test } from "vitest";
import { edit, QUORATE, quorate, readJson, run } from "./support/command.ts";
import { initHome } from "./support/node.ts";
import { eventually, reach, rpc } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

/** For a chain that moves: the wait ends with its second block. */
const PATIENT = ["--wait", "120"];
const BRIEF = ["--wait", "1"];

function problemsIn({ code, stdout, stderr }) {
  expect(stderr).toBe("");
  const { healthy, findings } = JSON.parse(stdout);
  const problems = findings.filter(({ level }) => level === "problem");
  expect([code, healthy]).toEqual(problems.length > 0 ? [1, false] : [0, true]);
  return problems.map(({ check, message }) => `${check}: ${message}`);
}

const problems = async (...flags) => problemsIn(await quorate("doctor", "--json", ...flags));
const like = (pattern) => expect.stringMatching(pattern);
const answers = ({ rpc: url }) => eventually(() => rpc(url, "status"));
const writeIn = (path, text) => (home) => writeFileSync(join(home, path), text);
const editIn = (path, from, to) => (home) => edit(join(home, path), from, to);
const [CONFIG, GENESIS] = ["config/config.toml", "config/genesis.json"];
const RECORD = "data/priv_validator_state.json";

test("a new home has no problem", async () => {
  const { code, stdout } = await quorate("doctor", "--home", await initHome());
  expect([code, stdout]).toEqual([0, like(/nothing runs in .*Found no problems\.\n$/s)]);
});

test.each([
  ["a bad config", editIn(CONFIG, '= "info"', '= "loud"'), /^config: .*log_level/],
  ["a bad genesis", writeIn(GENESIS, "{"), /^genesis: .*genesis.json/],
  ["a bad node key", writeIn("config/node_key.json", "{}"), /^keys: .*node_key.json/],
  ["a bad validator key", writeIn("config/priv_validator_key.json", ""), /^keys: .*priv_val/],
  ["a bad record", writeIn(RECORD, "{"), /^signing-record: .*not valid JSON/],
  ["a lost record", (home) => rmSync(join(home, RECORD)), /^signing-record: .*is missing/],
  ["a record ahead", editIn(RECORD, '"0"', '"70"'), /^signing-record: .*height 70, ahead of/],
  ["a future genesis", editIn(GENESIS, /"\d{4}-\d\d-\d\d/, '"2200-01-01'), /^genesis: .*future/],
  ["an unknown application", editIn(CONFIG, '= "kvstore"', '= "kv"'), /^application: .*"kv"/],
])("%s is named", async (_, spoil, expected) => {
  const home = await initHome();
  spoil(home);
  expect(await problems("--home", home)).toEqual([like(expected)]);
});

const canMount = spawnSync("unshare", ["-rm", "true"]).status === 0;

test.skipIf(!canMount)("a full disk is named", async () => {
  const home = await initHome();
  const script = `cd "$1" && mkdir data/chain && mount -t tmpfs -o size=64k none data/chain &&
    { cat /dev/zero > data/chain/filler 2> /dev/null; exec "$2" "$3" doctor --json --home .; }`;
  const result = await run("unshare", [
    "-rm",
    "sh",
    "-c",
    script,
    "sh",
    home,
    process.execPath,
    QUORATE,
  ]);
  expect(problemsIn(result)).toEqual([like(/^disk: .* is full .* 0 MiB free/)]);
});

test("a running node is healthy, unless the clock is off or the genesis is another", async () => {
  const [site] = await writeTestnet(1);
  const running = site.start();
  await reach(site.rpc, 2);
  expect(await problems("--home", site.home, "--node", site.rpc, ...PATIENT)).toEqual([]);
  for (const [shiftMs, flags, expected] of [
    [3_600_000, ["--home", site.home], /^clock: .*3[56]\d\d s ahead of/],
    [-3_600_000, ["--node", site.rpc], /^clock: .*3[56]\d\d s behind/],
  ]) {
    const shift = `data:text/javascript,const{now}=Date;Date.now=()=>now()+${shiftMs}`;
    const args = ["--import", shift, QUORATE, "doctor", "--json", ...flags, ...PATIENT];
    expect(problemsIn(await run(process.execPath, args))).toEqual([like(expected)]);
  }

  const sameId = await initHome("--chain-id", readJson(site.genesis).chain_id);
  const compared = (home) => problems("--home", home, "--node", site.rpc, ...PATIENT);
  expect(await compared(sameId)).toEqual([like(/^genesis: .*another genesis than the node/)]);
  expect(await compared(await initHome())).toEqual([like(/^genesis: .*another chain id/)]);
  await running.stop();
  expect(await problems("--node", site.rpc)).toEqual([like(/^process: .*nothing listens/)]);
  copyFileSync(join(sameId, GENESIS), site.genesis);
  expect(await problems("--home", site.home)).toEqual([like(/^genesis: .*the stored chain/)]);
});

test("missing peers and voting power are counted and named", async () => {
  const sites = await writeTestnet(3);
  const [first, second, third] = sites;
  first.start();
  await answers(first);
  const alone = like(/^voting-power: only 10 of 30 .* needs 21.* 11 more.*site[12].*site[12]/);
  expect(await problems("--home", first.home, ...BRIEF)).toEqual(
    expect.arrayContaining([like(/^peers: .*none that can be reached/), alone]),
  );
  expect(await problems("--node", first.rpc, ...BRIEF)).toEqual([
    like(/^blocks: .*stayed at height 0/),
    like(/^peers: .*no peers/),
    alone,
  ]);
  expect(readJson(first.record).height).toBe("0");

  second.start();
  await eventually(() => [first, second].every(({ record }) => readJson(record).step === 2));
  const { address } = readJson(third.home, "config/priv_validator_key.json");
  expect(await problems("--home", first.home, ...BRIEF)).toContainEqual(
    like(`^voting-power: only 20 of 30 .* 1 more .* Not heard: ${address} \\(site2, power 10\\).$`),
  );

  edit(third.genesis, /testnet-\w+/, "other");
  third.start();
  await answers(third);
  edit(first.config, /[0-9a-f]{40}@/, `${"a".repeat(40)}@`);
  expect(await problems("--home", first.home, ...BRIEF)).toEqual(
    expect.arrayContaining([
      like(/^peers: .*under a wrong id/),
      like(/^genesis: .*another chain id.*"other"/),
    ]),
  );
});

test("an absent application is named, whether the node runs or not", async () => {
  const [site] = await writeTestnet(1);
  edit(site.config, '= "kvstore"', `= "tcp://127.0.0.1:${await freePort()}"`);
  const absent = like(/^application: no application answers at tcp:.*ECONNREFUSED/);
  expect(await problems("--home", site.home)).toEqual([absent]);
  site.start();
  await eventually(async () => /waiting/.test(await (await fetch(`${site.metrics}/ready`)).text()));
  expect(await problems("--home", site.home, ...BRIEF)).toEqual(
    expect.arrayContaining([absent, like(/^application: .*not ready: .*waiting for the app/)]),
  );
});

test("an absent signer is named", async () => {
  const [site] = await writeTestnet(1);
  const address = `tcp://127.0.0.1:${await freePort()}`;
  edit(site.config, "moniker", `priv_validator_laddr = "${address}"\nmoniker`);
  site.start();
  await eventually(async () => /signer/.test(await (await fetch(`${site.metrics}/ready`)).text()));
  expect(await problems("--home", site.home, ...BRIEF)).toContainEqual(
    like(/^signer: .*not ready/),
  );
});
