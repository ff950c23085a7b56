import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { edit, quorate, readJson, startInTest } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { OUTSIDE_SIGNERS } from "./support/outside-signers.ts";
import { eventually, heightAt, reach, signedHeader, write } from "./support/rpc.ts";

const CHAIN = "signed-elsewhere";
const [CONFIG, GENESIS] = ["config/config.toml", "config/genesis.json"];
const KEY = "config/priv_validator_key.json";

/** A validator whose key has been moved out of its home. */
async function remoteHome(protocol, extensionsFrom) {
  const home = await initHome("--chain-id", CHAIN);
  const [signerPort, rpcPort, readyPort] = await freePorts(3);
  const keyFile = join(tempDir(), "key.json");
  renameSync(join(home, KEY), keyFile);
  const address = protocol === "tcp" ? `tcp://127.0.0.1:${signerPort}` : `unix://${home}/s.sock`;
  edit(join(home, CONFIG), /^moniker/m, `priv_validator_laddr = "${address}"\nmoniker`);
  edit(join(home, CONFIG), "prometheus = false", "prometheus = true");
  edit(join(home, CONFIG), /(prometheus_listen_addr = ).*/, `$1"127.0.0.1:${readyPort}"`);
  edit(join(home, GENESIS), /(vote_extensions_enable_height": )"0"/, `$1"${extensionsFrom}"`);
  const readiness = async () => (await fetch(`http://127.0.0.1:${readyPort}/ready`)).text();
  const awaitReason = (why) => eventually(async () => why.test(await readiness()), `${why}`);
  async function start(...flags) {
    const node = startInTest(
      "node",
      "--home",
      home,
      "--rpc-laddr",
      `127.0.0.1:${rpcPort}`,
      ...flags,
    );
    await node.whileAlive(awaitReason(/no signer is connected/));
    return node;
  }
  return { home, keyFile, address, url: `http://127.0.0.1:${rpcPort}`, awaitReason, start };
}

async function isInLatestCommit(url, address) {
  const { commit } = await signedHeader(url, await heightAt(url));
  return commit.signatures.some((it) => it.validator_address === address && it.block_id_flag === 2);
}

for (const { name, variable, setUp } of OUTSIDE_SIGNERS) {
  describe.skipIf(!process.env[variable])(`${name} (skipped without ${variable})`, () => {
    test.each(["tcp", "unix"])("it signs over %s, before and with extensions", async (protocol) => {
      const { keyFile, address, url, awaitReason, start } = await remoteHome(protocol, 3);
      const startSigner = setUp(keyFile, address);
      let node = await start();
      let kill = startSigner("another-chain");
      await awaitReason(/is it set up for the chain id signed-elsewhere/);
      await kill();

      kill = startSigner(CHAIN);
      await node.whileAlive(reach(url, 4));
      await write(url, "signed", "remotely", [url]);
      expect(await isInLatestCommit(url, readJson(keyFile).address)).toBe(true);

      await node.stop("SIGKILL");
      await kill();
      node = await start();
      startSigner(CHAIN);
      await node.whileAlive(eventually(() => heightAt(url)));
      await write(url, "and", "again", [url]);
      expect(await node.stop()).toBe(0);
    });

    test("a chain that needs its vote goes on after a long absence", async () => {
      const { keyFile, address, url, start } = await remoteHome("tcp", 1);
      const startSigner = setUp(keyFile, address);
      const node = await start();
      const kill = startSigner(CHAIN);
      await node.whileAlive(reach(url, 2));
      await kill();
      await eventually(() => node.stderr.split('"msg":"the signer refused"').length > 3);
      const height = await heightAt(url);
      startSigner(CHAIN);
      await node.whileAlive(reach(url, height + 2));
    });

    test("without it the node follows, even after a restart, and with it votes again", async () => {
      const { home, keyFile, address, url, awaitReason, start } = await remoteHome("tcp", 1);
      const major = await initHome("--chain-id", CHAIN);
      const genesis = readJson(home, GENESIS);
      genesis.validators.push({ ...readJson(major, GENESIS).validators[0], power: "30" });
      for (const each of [home, major]) writeFileSync(join(each, GENESIS), JSON.stringify(genesis));
      const [port] = await freePorts(1);
      const { nodeId } = JSON.parse((await quorate("init", "--home", major, "--json")).stdout);
      const other = await startNode(major, "--p2p-laddr", `127.0.0.1:${port}`);
      edit(join(home, CONFIG), /(persistent_peers = ).*/, `$1"${nodeId}@127.0.0.1:${port}"`);
      const votes = () => eventually(() => isInLatestCommit(other.url, readJson(keyFile).address));
      const follows = async () => reach(url, (await heightAt(other.url)) + 2);

      const startSigner = setUp(keyFile, address);
      const node = await start();
      const kill = startSigner(CHAIN);
      await node.whileAlive(votes());
      await kill();
      await awaitReason(/no signer is connected/);
      await node.whileAlive(follows());
      expect(await node.stop()).toBe(0);

      const restarted = await start();
      await restarted.whileAlive(follows());
      expect(await isInLatestCommit(other.url, readJson(keyFile).address)).toBe(false);
      startSigner(CHAIN);
      await restarted.whileAlive(votes());
    });
  });
}
