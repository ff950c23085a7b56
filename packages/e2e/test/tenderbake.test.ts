import { existsSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { quorate, readJson, refusal } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { awaitValue, eventually, rpc, txParams } from "./support/rpc.ts";

const TENDERBAKE = ["--protocol", "tenderbake"];

/** Clients that keep writing, and remember the height of whatever was reported as committed. */
function startWriters(urls) {
  const committed = new Map();
  let [count, isWriting] = [0, true];
  const writers = urls.map(async (url) => {
    while (isWriting) {
      const key = `key${count++}`;
      await rpc(url, "broadcast_tx_commit", txParams(`${key}=1`)).then(
        ({ height }) => committed.set(key, height),
        () => eventually(async () => !isWriting || (await rpc(url, "health")), `${url} to return`),
      );
    }
  });
  return {
    committed,
    /** Waits for a report of a transaction that is sent after this call. */
    progress() {
      const first = count;
      const isNew = (key) => Number(key.slice("key".length)) >= first;
      return eventually(() => [...committed.keys()].some(isNew), "another commit");
    },
    stop() {
      isWriting = false;
      return Promise.all(writers);
    },
  };
}

async function kill(devnet, sites) {
  const pidsOf = () => sites.map((site) => devnet.find(site, "baker").pid);
  const killed = pidsOf();
  for (const pid of killed) process.kill(pid, "SIGKILL");
  await eventually(() => pidsOf().every((pid) => !killed.includes(pid)), "the restarts");
}

test("four bakers commit with one stopped, and lose nothing when one or all are killed", async () => {
  const devnet = await (await Devnet.inTest()).start(...TENDERBAKE);
  const { gateways } = devnet;
  expect(devnet.run.stdout).toMatch(/4 validators, 4 processes.*blocks are not CometBFT's/s);

  devnet.freeze(3, "baker");
  const writers = startWriters(gateways.slice(0, 3));
  // Five levels or more, so that the stopped baker has a turn to propose.
  await eventually(() => new Set(writers.committed.values()).size >= 5, "five levels");
  devnet.thaw();

  await kill(devnet, [0]);
  await writers.progress();
  await kill(devnet, [0, 1, 2, 3]);
  await writers.progress();
  await writers.stop();

  for (const [key, height] of writers.committed) {
    await awaitValue(gateways, key, "1");
    for (const url of gateways) {
      const again = rpc(url, "broadcast_tx_sync", txParams(`${key}=1`));
      await expect(again).rejects.toThrow(new RegExp(`already committed at height ${height}$`));
    }
  }
  expect(devnet.run.stderr.match(/^Restarting .*/gm).map((line) => line.split(": ")[1])).toEqual(
    Array(5).fill("it got SIGKILL"),
  );
  expect(await devnet.stop()).toBe(0);
});

test("a devnet serves tx and query, refuses what cannot apply, and keeps to its protocol", async () => {
  const devnet = await (await Devnet.inTest()).start(...TENDERBAKE, "--validators", 1);
  const [url] = devnet.gateways;
  expect((await quorate("tx", "name=satoshi", "--node", url)).stdout).toMatch(/^Committed \w{64}/);
  expect((await rpc(url, "broadcast_tx_commit", txParams("nonsense"))).check_tx.code).toBe(2);
  await expect(rpc(url, "block")).rejects.toThrow(/block is not available.*not CometBFT's/);
  await expect(rpc(url, "tx_search")).rejects.toThrow(/has no index/);
  await devnet.stop();

  const home = join(devnet.home, "site0-baker");
  for (const command of ["node", "init", "unsafe-reset-all"]) {
    expect(await quorate(command, "--home", home)).toEqual(
      refusal(/this home is for .*tenderbake/),
    );
  }
  expect(await quorate("devnet", "--home", devnet.home, "--protocol", "tendermint")).toEqual(
    refusal(/was made with --protocol tenderbake/),
  );
  expect(readJson(devnet.home, "layout.json").formatVersion).toBe(2);

  await devnet.resume("--base-port", devnet.basePort + 10);
  const [moved] = devnet.gateways;
  expect((await rpc(moved, "status")).protocol).toBe("tenderbake");
  expect((await quorate("query", "name", "--node", moved)).stdout).toBe("satoshi\n");
});

test("flags that do not apply are refused, and so is a Tendermint home", async () => {
  const home = tempDir();
  for (const [flags, why] of [
    [["--sentries", 1], /--sentries does not apply to Tenderbake/],
    [["--split"], /--split does not apply to Tenderbake/],
    [["--app", "ledger"], /staking changes the validators/],
    [["--validators", 33], /at most 32/],
  ]) {
    expect(await quorate("devnet", "--home", home, ...TENDERBAKE, ...flags)).toEqual(refusal(why));
  }
  expect(existsSync(join(home, "layout.json"))).toBe(false);

  await quorate("init", "--home", home);
  expect(await quorate("baker", "--home", home)).toEqual(refusal(/this home is for .*tendermint/));
});
