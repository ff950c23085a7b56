import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, tempDir } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { edit, quorate, Running, readJson, refusal, run, startInTest } from "./support/command.ts";
import { startNode } from "./support/node.ts";
import { eventually, reach, rpc, write } from "./support/rpc.ts";

const { COMETBFT_BIN } = process.env;
const RECORD = "data/priv_validator_state.json";

/** As `cometbft init` made it, but with a built-in application, and only on loopback. */
async function cometbftHome() {
  const home = tempDir();
  expect((await run(COMETBFT_BIN, ["init", "--home", home])).code).toBe(0);
  const config = join(home, "config/config.toml");
  edit(config, /^laddr = .*/gm, 'laddr = "tcp://127.0.0.1:0"');
  edit(config, /^proxy_app = .*/m, 'proxy_app = "kvstore"');
  edit(config, /^timeout_commit = .*/m, 'timeout_commit = "100ms"');
  edit(config, "pex = true", "pex = false");
  return home;
}

test.skipIf(!COMETBFT_BIN)("a node runs in a new home of CometBFT's", async () => {
  const home = await cometbftHome();
  edit(join(home, "config/genesis.json"), "{", '{"app_name": "shop",');
  const { node, url } = await startNode(home);
  await write(url, "name", "satoshi", [url]);
  const { address } = readJson(home, "config/priv_validator_key.json");
  expect((await rpc(url, "status")).validator_info.address).toBe(address);
  expect(await node.stop()).toBe(0);
  const log = node.stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(log.filter(({ msg }) => /ignor/.test(msg))).toMatchObject([
    { keys: expect.arrayContaining(["db_backend", "instrumentation.namespace"]) },
    { msg: expect.stringContaining("genesis.json: app_name: unknown key") },
  ]);
});

test.skipIf(!COMETBFT_BIN)("a home in which CometBFT has run is migrated", async () => {
  const home = await cometbftHome();
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ["--home", home, "--rpc.laddr", `tcp://${address}`];
  const cometbft = new Running(["start", ...flags], { program: [COMETBFT_BIN] });
  onTestFinished(() => cometbft.stop("SIGKILL"));
  await cometbft.whileAlive(reach(`http://${address}`, 3));
  await cometbft.stop();
  const record = readFileSync(join(home, RECORD), "utf8");
  const signed = Number(JSON.parse(record).height);

  const refused = await quorate("node", "--home", home);
  expect(refused).toEqual(refusal(/CometBFT's databases.*To migrate/));
  const aside = tempDir();
  for (const name of /databases \((.*?)\)/.exec(refused.stderr)[1].split(", ")) {
    renameSync(join(home, "data", name), join(aside, name));
  }

  // With the old genesis, it would have to sign heights that CometBFT has signed.
  const behind = startInTest("node", "--home", home);
  await behind.whileAlive(eventually(() => behind.stderr.includes('"started"')));
  await behind.whileAlive(eventually(() => behind.stderr.includes(`"signed":${signed}`)));
  await behind.stop();
  expect(readFileSync(join(home, RECORD), "utf8")).toBe(record);

  expect((await quorate("unsafe-reset-all", "--home", home, "--keep-signing-record")).code).toBe(0);
  const start = { chain_id: "moved-2", initial_height: String(signed + 1) };
  const genesis = { ...readJson(home, "config/genesis.json"), ...start };
  writeFileSync(join(home, "config/genesis.json"), JSON.stringify(genesis));
  const { node, url } = await startNode(home);
  await reach(url, signed + 2);
  await node.stop();
  expect(Number(readJson(home, RECORD).height)).toBeGreaterThan(signed);
});
