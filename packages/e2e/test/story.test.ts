import { dirname, join } from "node:path";
import { loadConfig } from "@quorate/runtime";
import { expect, test } from "vitest";
import { readJson } from "./support/command.ts";
import { startDoubleVoter } from "./support/double-voter.ts";
import { anyPort, configure, json, newcomer } from "./support/newcomer.ts";
import { eventually, hashAt, heightAt, reach, rpc } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

const SNAPSHOT_EVERY = 5;

/** Runs the ledger at a quick pace, with frequent snapshots. */
function joinLedger(home, p2p = {}, changes = {}) {
  const { consensus, storage, rpc: gateway } = loadConfig(home);
  configure(home, p2p, {
    proxyApp: "ledger",
    consensus: { ...consensus, createEmptyBlocksIntervalMs: 200 },
    storage: { ...storage, snapshotInterval: SNAPSHOT_EVERY },
    rpc: { ...gateway, timeoutBroadcastTxCommitMs: 100_000 },
    ...changes,
  });
}

async function powers(url) {
  return (await rpc(url, "validators")).validators.map((each) => each.voting_power).join();
}

test("a node knows only a seed, state-syncs, stakes, proposes, signs twice and is removed, while a light client sleeps", async () => {
  const sites = await writeTestnet(2, 0, "--app", "ledger");
  const [{ rpc: url, home: firstHome }, witness] = sites;
  const seed = await newcomer(sites[0], { seedMode: true });
  const seeds = [seed.address];
  joinLedger(seed.home);
  seed.start();
  for (const site of sites) {
    joinLedger(site.home, { seeds, pex: true, addrBookStrict: false });
    site.start();
  }

  const sleeper = await newcomer(sites[0], {});
  const trust = { trustHeight: 1, trustHash: Buffer.from(await hashAt(url, 1), "hex") };
  const laddr = await anyPort();
  const lightUrl = `http://${laddr.host}:${laddr.port}`;
  const light = {
    ...loadConfig(sleeper.home).light,
    laddr,
    primary: url,
    witnesses: [witness.rpc],
  };
  configure(sleeper.home, {}, { light: { ...light, ...trust } });
  const awake = sleeper.start("light-client");
  await awake.whileAlive(reach(lightUrl, 2));
  await awake.stop();

  const node = await newcomer(sites[0], { seeds });
  const { address } = readJson(node.home, "config/priv_validator_key.json");
  const owner = await json("keys", "add", "owner", "--home", node.home);
  const faucet = join(dirname(firstHome), "keys/faucet.json");
  const paid = await json("send", owner.file, 10_000_000, "--from", faucet, "--node", url);
  await reach(url, Number(paid.height) + 3 * SNAPSHOT_EVERY);

  joinLedger(
    node.home,
    {},
    { statesync: { ...loadConfig(node.home).statesync, enable: true, ...trust } },
  );
  const running = node.start("node");
  await running.whileAlive(reach(node.rpc, await heightAt(url)));
  const { earliest_block_height: earliest } = (await rpc(node.rpc, "status")).sync_info;
  expect(Number(earliest)).toBeGreaterThan(Number(paid.height));
  const viaNode = ["--home", node.home, "--node", node.rpc];
  expect((await json("balance", "owner", ...viaNode)).balance).toBe("10000000");

  await json("stake", 9_000_000, "--from", "owner", ...viaNode);
  await eventually(async () => (await powers(url)) === "10,10,9");
  const hasProposed = async () =>
    (await rpc(url, "blockchain")).block_metas.some(
      ({ header }) => header.proposer_address === address,
    );
  await running.whileAlive(eventually(hasProposed));

  const doubleVoter = await startDoubleVoter(node.home, witness.home, 9n);
  const stakeOf = async () => (await json("stakes", address, ...viaNode)).validators[0];
  await eventually(async () => (await powers(url)) === "10,10");
  await doubleVoter.stop();
  await running.whileAlive(reach(node.rpc, await heightAt(url)));
  expect(await stakeOf()).toMatchObject({
    banned: true,
    power: "0",
    unbonding: [{ amount: "8550000" }],
  });

  // Without its root in the config, it has only what it stored before it slept.
  configure(sleeper.home, {}, { light });
  const tip = await heightAt(url);
  const woken = sleeper.start("light-client");
  expect(await woken.whileAlive(hashAt(lightUrl, tip))).toBe(await hashAt(node.rpc, tip));
});
