import { existsSync } from "node:fs";
import { Comet38Client, connectComet } from "@cosmjs/tendermint-rpc";
import { addressOf, nodeIdOf, toBase64, toHex, utf8 } from "@quorate/crypto";
import { freePort, tempDir } from "@quorate/testkit";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { quorate, Running, waitLongerForCommits } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { readKey, startDoubleVoter } from "./support/double-voter.ts";
import { listenersOf, survivors } from "./support/processes.ts";
import {
  awaitValue,
  eventually,
  hashAt,
  heightAt,
  reach,
  read,
  rpc,
  signedHeader,
  txParams,
  write,
} from "./support/rpc.ts";

const SITES = [0, 1, 2, 3];
const FOR_THE_BLOCK = 2;

// An embedded site's services share its first sentry's process. The second sentry keeps the
// validator connected while that one is frozen.
describe.each([
  {
    layout: "embedded",
    flags: ["--sentries", 2],
    roles: ["sentry", "sentry", "validator"],
    services: ["sentry"],
    gateway: "sentry",
    ports: 30,
  },
  {
    layout: "split",
    flags: ["--split"],
    roles: ["nats", "sentry", "validator", "mempool", "evidence", "rpc-gateway"],
    services: ["nats", "mempool", "evidence", "rpc-gateway"],
    gateway: "rpc-gateway",
    ports: 46,
  },
])("four $layout sites", ({ flags, roles, services, gateway, ports }) => {
  let devnet: Devnet;
  let gateways: string[];

  beforeAll(async () => {
    devnet = await Devnet.create();
    ({ gateways } = await devnet.start(...flags));
  });
  afterAll(() => devnet?.stop());
  beforeEach(({ onTestFailed }) => {
    onTestFailed(() => console.error(devnet.logTails()));
    return () => devnet.thaw();
  });

  const keyOf = (site, name) => readKey(devnet.find(site, "validator").home, name).publicKey;
  const addressAt = (site) => toHex(addressOf(keyOf(site, "priv_validator_key.json")));

  async function signersAt(url, height) {
    const { signatures } = (await signedHeader(url, height)).commit;
    return signatures.flatMap((it) =>
      it.block_id_flag === FOR_THE_BLOCK ? it.validator_address : [],
    );
  }

  test("every process is listed, healthy, ready and measured", async () => {
    const { processes } = devnet.summary;
    expect(processes.map(({ site, role }) => [site, role])).toEqual([
      ...SITES.flatMap((site) => roles.map((role) => [site, role])),
      [null, "light-client"],
    ]);
    for (const { name, metrics } of processes.filter(({ role }) => role !== "nats")) {
      expect((await fetch(`${metrics}/health`)).status, name).toBe(200);
      await eventually(async () => (await fetch(`${metrics}/ready`)).ok, `${name} to be ready`);
      expect(await (await fetch(`${metrics}/metrics`)).text(), name).toMatch(/^# TYPE quorate_/m);
    }
  });

  test("a transaction sent to any site is read at every other", async () => {
    for (const site of SITES) await write(gateways[site], `from${site}`, "hello", gateways);
    const height = await heightAt(gateways[0]);
    const hashes = await Promise.all(gateways.map((url) => hashAt(url, height)));
    expect(new Set(hashes).size).toBe(1);
  });

  test("cosmjs sends a transaction to one site and reads it at every other", async () => {
    const [sender, ...readers] = await Promise.all(gateways.map((url) => connectComet(url)));
    expect(sender).toBeInstanceOf(Comet38Client);
    expect((await sender.broadcastTxSync({ tx: utf8("wallet=cosmjs") })).code).toBe(0);
    for (const reader of readers) {
      const { value } = await eventually(async () => {
        const answer = await reader.abciQuery({ path: "/key", data: utf8("wallet") });
        return answer.value.length > 0 && answer;
      });
      expect(Buffer.from(value).toString()).toBe("cosmjs");
      expect((await reader.validatorsAll()).validators).toHaveLength(4);
    }
  });

  test("no gateway reveals a validator", async () => {
    const secrets = SITES.flatMap((site) => [
      nodeIdOf(keyOf(site, "node_key.json")),
      addressAt(site),
      toBase64(keyOf(site, "priv_validator_key.json").bytes),
      devnet.find(site, "validator").name,
    ]);
    const otherSentries = 4 * roles.filter((role) => role === "sentry").length - 1;
    for (const url of gateways) {
      const peers = await eventually(async () => {
        const answer = await rpc(url, "net_info");
        return answer.peers.length >= otherSentries && answer;
      });
      const told = JSON.stringify([peers, await rpc(url, "status")]).toLowerCase();
      expect(secrets.filter((secret) => told.includes(secret.toLowerCase()))).toEqual([]);
      expect(peers.n_peers).toBe(String(otherSentries));
    }
  });

  test.runIf(process.platform === "linux")(
    "the ports are one range on loopback, and a validator listens only for metrics",
    () => {
      const all = devnet.summary.processes.flatMap(({ pid }) => listenersOf(pid));
      expect(all.sort((first, second) => first.port - second.port)).toEqual(
        Array.from({ length: ports }, (_, index) => ({
          isLoopback: true,
          port: devnet.basePort + index,
        })),
      );
      for (const { pid, metrics } of SITES.map((site) => devnet.find(site, "validator"))) {
        expect(listenersOf(pid).map(({ port }) => String(port))).toEqual([new URL(metrics).port]);
      }
    },
  );

  test("the devnet's light client and `light verify` verify the chain", async () => {
    const [primary, witness] = gateways;
    const height = (await heightAt(primary)) + 2;
    const hash = await hashAt(witness, height);
    expect(await hashAt(devnet.summary.light, height)).toBe(hash);

    const trust = ["--trust-height", 1, "--trust-hash", await hashAt(witness, 1)];
    const nodes = ["--primary", primary, "--witness", witness];
    const result = await quorate(
      "light",
      "verify",
      ...nodes,
      ...trust,
      "--height",
      height,
      "--json",
    );
    expect(result).toMatchObject({ code: 0, stderr: "" });
    expect(JSON.parse(result.stdout)).toEqual({ height, hash, fetched: 2 });
  });

  test("`cometbft light` verifies the chain", async ({ skip }) => {
    skip(!process.env.COMETBFT_BIN, "COMETBFT_BIN is not set");
    const [primary, ...witnesses] = gateways;
    const proxy = `127.0.0.1:${await freePort()}`;
    const args = [
      ...["light", devnet.summary.chainId, "--primary", primary, "--witnesses", witnesses.join()],
      ...["--height", "1", "--hash", await hashAt(primary, 1), "--laddr", `tcp://${proxy}`],
      ...["--home", tempDir(), "--home-dir", tempDir()],
    ];
    const light = new Running(args, { program: [process.env.COMETBFT_BIN] });
    onTestFinished(() => light.stop("SIGKILL"));

    const height = (await heightAt(primary)) + 1;
    for (const url of gateways) await reach(url, height + 1);
    // Its proxy answers only with what it has verified, and checks a block against its header.
    const verified = await light.whileAlive(
      eventually(() => rpc(`http://${proxy}`, "block", { height: `${height}` })),
    );
    expect(verified.block_id.hash).toBe(await hashAt(primary, height));
  });

  test("the chain goes on without one validator, halts without two, and resumes", async () => {
    const [url] = gateways;
    devnet.freeze(3, "validator");
    // Two heights may still hold votes that it cast before it froze.
    const without = (await heightAt(gateways[3])) + 3;
    await write(url, "three", "enough", gateways);
    expect((await signersAt(url, without)).sort()).toEqual([0, 1, 2].map(addressAt).sort());

    devnet.freeze(2, "validator");
    let stuck = "";
    for (const key of ["first", "second", "third"]) {
      const before = await heightAt(url);
      const outcome = await rpc(url, "broadcast_tx_commit", txParams(`${key}=late`)).catch(String);
      if (/timed out waiting/.test(outcome) && (await heightAt(url)) === before) stuck = key;
      if (stuck) break;
    }
    expect(stuck, "a transaction that waited in vain at one height").not.toBe("");
    expect(await read(url, stuck)).toBe("");

    devnet.thaw();
    await awaitValue(gateways, stuck, "late");
    await eventually(async () => (await signersAt(url, (await heightAt(url)) - 1)).length === 4);
  });

  test("a validator votes while its site's services are frozen, and they serve once thawed", async () => {
    const [frozen, url] = gateways;
    devnet.freeze(0, ...services);
    // Without this one too, no block can be made unless the frozen site's validator signs it.
    devnet.freeze(3, "validator");
    const height = (await heightAt(url)) + 4;
    await write(url, "during", "the freeze", gateways.slice(1));
    expect(await signersAt(url, height)).toContain(addressAt(0));

    devnet.thaw();
    await awaitValue([frozen], "during", "the freeze");
    await eventually(() => rpc(frozen, "broadcast_tx_sync", txParams("after=the thaw")));
    await awaitValue(gateways, "after", "the thaw");
  });

  test("a validator's double vote ends up in a block as evidence", async () => {
    const url = gateways[2];
    let height = await heightAt(url);
    await startDoubleVoter(devnet.find(0, "validator").home, devnet.find(1, "sentry").home);
    const [evidence] = await eventually(async () => {
      const { block } = await rpc(url, "block", { height: String(height) });
      height++;
      return block.evidence.evidence.length > 0 && block.evidence.evidence;
    }, "a block with evidence");

    const { vote_a, vote_b, ValidatorPower, TotalVotingPower } = evidence.value;
    expect(evidence.type).toBe("tendermint/DuplicateVoteEvidence");
    expect([vote_a.validator_address, vote_b.validator_address]).toEqual([
      addressAt(0),
      addressAt(0),
    ]);
    expect([vote_b.height, vote_b.round]).toEqual([vote_a.height, vote_a.round]);
    expect(vote_a.block_id.hash).not.toBe(vote_b.block_id.hash);
    expect([ValidatorPower, TotalVotingPower]).toEqual(["10", "40"]);

    const forged = { ...evidence, value: { ...evidence.value, ValidatorPower: "11" } };
    await expect(rpc(url, "broadcast_evidence", { evidence: forged })).rejects.toThrow(
      "wrong validator power",
    );
  });

  test("a stopped devnet leaves no process, and resumes its chain", async () => {
    await write(gateways[0], "kept", "yes", gateways);
    const { chainId } = devnet.summary;
    const height = await heightAt(gateways[0]);
    const hash = await hashAt(gateways[0], height);
    const gatewayHome = devnet.find(1, gateway).home;
    const pids = devnet.childPids;
    // No process has died in any of the tests above.
    expect(devnet.run.stderr).not.toContain("Restarting");
    devnet.freeze(1, "validator", ...services);
    expect(await devnet.stop("SIGINT")).toBe(0);
    expect([survivors(pids), existsSync(devnet.summaryFile)]).toEqual([[], false]);

    waitLongerForCommits(gatewayHome);
    await devnet.resume();
    expect(devnet.summary).toMatchObject({ chainId, gateways });
    for (const url of [...gateways, devnet.summary.light]) {
      expect(await heightAt(url)).toBeGreaterThan(height);
      expect(await hashAt(url, height)).toBe(hash);
    }
    expect(await read(gateways[3], "kept")).toBe("yes");
    const client = await connectComet(gateways[1]);
    const committed = await client.broadcastTxCommit({ tx: utf8("resumed=yes") });
    expect(committed.txResult.code).toBe(0);
    expect(await read(gateways[1], "resumed")).toBe("yes");
    await awaitValue(gateways, "resumed", "yes");
  });
});
