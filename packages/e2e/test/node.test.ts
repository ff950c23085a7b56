import { appendFileSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { freePort, freePorts, tempDir } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { edit, QUORATE, quorate, readJson, run, startInTest } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { occupy } from "./support/processes.ts";
import { eventually, hashAt, heightAt, read, rpc, signedHeader, write } from "./support/rpc.ts";

const [CONFIG, GENESIS] = ["config/config.toml", "config/genesis.json"];
const [KEY, NODE_KEY] = ["config/priv_validator_key.json", "config/node_key.json"];
const RECORD = "data/priv_validator_state.json";

describe("init", () => {
  test("it makes a chain of one validator, with keys that only their owner reads", async () => {
    const home = join(tempDir(), "new");
    const env = { ...process.env, QUORATE_HOME: home };
    const args = [QUORATE, "init", "--chain-id", "mine", "--json"];
    const { stdout } = await run(process.execPath, args, { env });
    const { address } = readJson(home, KEY);
    expect(JSON.parse(stdout)).toMatchObject({ home, chainId: "mine", validatorAddress: address });
    expect(readJson(home, GENESIS).validators).toMatchObject([{ address, power: "10" }]);
    for (const file of [KEY, NODE_KEY]) expect(statSync(join(home, file)).mode & 0o777).toBe(0o600);
  });

  test("it overwrites nothing, and gives an existing key no blank signing record", async () => {
    const home = await initHome();
    writeFileSync(join(home, RECORD), '{"height":"7","round":0,"step":3}');
    const contents = () =>
      [CONFIG, GENESIS, KEY, NODE_KEY, RECORD].map((file) =>
        readFileSync(join(home, file), "utf8"),
      );
    const before = contents();
    const again = (...flags) => quorate("init", "--home", home, ...flags);
    expect(JSON.parse((await again("--json")).stdout).created).toEqual([]);
    expect((await again("--chain-id", "other")).stderr).toMatch(/never overwrites a genesis/);
    expect((await again("--key-type", "secp256k1")).stderr).toMatch(/never overwrites a key/);
    expect(contents()).toEqual(before);

    rmSync(join(home, RECORD));
    expect((await again()).stderr).toMatch(/priv_validator_state.json is missing/);
    expect(existsSync(join(home, RECORD))).toBe(false);
  });
});

test("big numbers and nanoseconds survive genesis, a restart and RPC", async () => {
  const [power, time] = ["9007199254740993", "2024-02-29T01:02:03.123456789Z"];
  const appState = '{"supply": 123456789012345678901234567890}';
  const home = await initHome();
  edit(join(home, GENESIS), '"power": "10"', `"power": "${power}"`);
  edit(join(home, GENESIS), /"genesis_time": ".*"/, `"genesis_time": "${time}"`);
  edit(join(home, GENESIS), /^{/, `{"app_state": ${appState},`);
  const first = await startNode(home);
  await write(first.url, "kept", "yes", [first.url]);
  const [hash, height] = [await hashAt(first.url, 1), await heightAt(first.url)];
  expect(await first.node.stop()).toBe(0);

  const { url } = await startNode(home);
  await hashAt(url, height + 2);
  expect(await read(url, "kept")).toBe("yes");
  expect(await signedHeader(url, 1)).toMatchObject({
    header: { time },
    commit: { block_id: { hash } },
  });
  expect((await rpc(url, "status")).validator_info.voting_power).toBe(power);
  expect((await rpc(url, "validators")).validators).toMatchObject([{ voting_power: power }]);
  const genesis = await (await fetch(`${url}/genesis`)).text();
  for (const text of [`"power":"${power}"`, time, appState]) expect(genesis).toContain(text);
  const { validators } = await (await connectComet(url)).validatorsAll();
  expect(validators[0].votingPower).toBe(BigInt(power));
  // The light client hashes the header and the validators anew, from their JSON.
  const trust = ["--trust-height", 1, "--trust-hash", hash, "--trusting-period", "1000000h"];
  expect(await quorate("light", "verify", "--primary", url, ...trust)).toMatchObject({ code: 0 });
});

test("a validator with a secp256k1 key makes blocks", async () => {
  const { url } = await startNode(await initHome("--key-type", "secp256k1"));
  await write(url, "curve", "secp256k1", [url]);
  const [{ pub_key }] = (await rpc(url, "validators")).validators;
  expect(pub_key.type).toBe("tendermint/PubKeySecp256k1");
});

test("a node that is no validator joins by --persistent-peers, and passes transactions on", async () => {
  const [home, other] = [await initHome(), await initHome()];
  writeFileSync(join(other, GENESIS), readFileSync(join(home, GENESIS)));
  const p2p = `127.0.0.1:${await freePort()}`;
  const { url } = await startNode(home, "--p2p-laddr", p2p);
  const { id } = (await rpc(url, "status")).node_info;
  const joined = await startNode(other, "--persistent-peers", `${id}@${p2p}`);
  await write(joined.url, "via", "a peer", [url, joined.url]);
  expect(await hashAt(joined.url, 1)).toBe(await hashAt(url, 1));
});

test("site.embed chooses what runs beside the validator", async () => {
  const home = await initHome();
  appendFileSync(join(home, CONFIG), '[site]\nembed = ["rpc-gateway"]\n');
  const { url } = await startNode(home);
  await hashAt(url, 2);
  await expect(rpc(url, "num_unconfirmed_txs")).rejects.toThrow(/mempool/);
});

describe("a start that cannot work says why, without a stack", () => {
  async function complaint(...args) {
    const { code, stderr } = await quorate(...args);
    const last = JSON.parse(stderr.trim().split("\n").at(-1));
    expect([code, last.level, last.err]).toEqual([1, "error", undefined]);
    return last.msg;
  }

  const replace = (file, from, to) => (home) => edit(join(home, file), from, to);
  const remove = (file) => (home) => rmSync(join(home, file));
  const site = (keys) => (home) => appendFileSync(join(home, CONFIG), `[site]\n${keys}\n`);

  test.each([
    [
      "node",
      /config.toml: mempool.size: expected a whole/,
      replace(CONFIG, /^size.*/m, 'size = "x"'),
    ],
    ["node", /config.toml: no such file.*quorate init/, remove(CONFIG)],
    ["node", /proxy_app "chess"/, replace(CONFIG, /^proxy_app.*/m, 'proxy_app = "chess"')],
    ["node", /genesis.json: validators\[0\].power: expected/, replace(GENESIS, '"10"', '"-1"')],
    ["node", /priv_validator_key.json: priv_key/, replace(KEY, "priv_key", "key")],
    ["node", /node_key.json does not exist/, remove(NODE_KEY)],
    ["validator", /priv_validator_state.json/, remove(RECORD)],
    ["rpc-gateway", /site.replicas is not set/, site("")],
    ["mempool", /site.laddr is not set/, site("")],
    ["evidence", /site.replicas is not set/, site('laddr = "127.0.0.1:0"')],
    ["light-client", /light.primary is not set/, site("")],
  ])("%s: %s", async (command, why, damage) => {
    const home = await initHome();
    damage(home);
    expect(await complaint(command, "--home", home)).toMatch(why);
  });

  test.each(["--rpc-laddr", "--p2p-laddr"])("a busy port for %s", async (flag) => {
    const [port] = await freePorts(1);
    await occupy(port);
    expect(await complaint("node", "--home", await initHome(), flag, `127.0.0.1:${port}`)).toMatch(
      `cannot listen on 127.0.0.1:${port}: the port is already in use`,
    );
  });

  test("a home in use", async () => {
    const home = await initHome();
    const node = startInTest("node", "--home", home);
    await node.whileAlive(eventually(() => node.stderr.includes('"started"')));
    expect(await complaint("validator", "--home", home)).toBe(
      `home ${home} is already in use by process ${node.child.pid} (node)`,
    );
  });
});
