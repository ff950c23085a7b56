import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sha256, toBase64, toHex, utf8 } from "@quorate/crypto";
import { forkToJson } from "@quorate/forks";
import { RpcProvider } from "@quorate/light";
import { forgeBlock, TestChain, tempDir } from "@quorate/testkit";
import { startBrowser } from "@quorate/testkit/browser";
import { commitToJson, formatBlockId } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { readKey } from "./support/double-voter.ts";
import { openExplorer } from "./support/explorer.ts";
import { startLiar, startProxy } from "./support/light.ts";
import { eventually, heightAt, reach, read, rpc, txParams, write } from "./support/rpc.ts";

const textAt = async (url) => (await fetch(url)).text();

function saved(text) {
  const file = join(tempDir(), "commit.json");
  writeFileSync(file, text);
  return file;
}

const report = (url, commit) =>
  quorate("report-commit", saved(JSON.stringify(commitToJson(commit))), "--node", url);

async function blockAt(url, height) {
  await reach(url, height + 1);
  const node = new RpcProvider(url);
  return { ...(await node.signedHeader(height)), validators: await node.validators(height) };
}

async function expectNoHaltOnLess(url, real, keys) {
  const forge = (header) => forgeBlock(real, keys, { header }).commit;
  const refused = [
    [{ ...real.commit, blockId: forge({}).blockId }, /signature/],
    [forgeBlock(real, keys.slice(1)).commit, /power/],
    [forge({ chainId: "another" }), /signature/],
    [forge({ height: 1_000_000 }), /is of height 1000000, and this node is at/],
  ];
  for (const [commit, why] of refused) {
    const params = { commit: commitToJson(commit) };
    await expect(rpc(url, "broadcast_commit", params)).rejects.toThrow(why);
  }
  const own = await textAt(`${url}/commit?height=${real.header.height}`);
  for (const [text, why] of [
    [own, /this node's own block/],
    [own.slice(0, 200), /commit.json: not valid JSON/],
  ]) {
    expect(await quorate("report-commit", saved(text), "--node", url)).toEqual(refusal(why));
  }
  await reach(url, (await heightAt(url)) + 1);
  expect(await rpc(url, "fork")).toEqual({ fork: null });
}

async function expectHalted(devnet, { height, hashes, story }) {
  for (const { role, metrics } of devnet.summary.processes) {
    if (role === "light-client") continue;
    const gauge = new RegExp(`^quorate_consensus_fork_height\\S* ${height}$`, "m");
    await eventually(async () => gauge.test(await textAt(`${metrics}/metrics`)), `${role}'s halt`);
    expect(await textAt(`${metrics}/ready`)).toContain(`forked at height ${height}`);
    expect((await fetch(`${metrics}/health`)).status).toBe(200);
  }
  for (const url of devnet.gateways) {
    expect((await rpc(url, "status")).sync_info.fork_height).toBe(String(height));
    const { fork } = await rpc(url, "fork");
    expect(fork.commits.map(({ block_id }) => block_id.hash)).toEqual(hashes);
    for (const mode of ["async", "sync", "commit"]) {
      await expect(rpc(url, `broadcast_tx_${mode}`, txParams("late=1"))).rejects.toThrow(
        /forked at height \d+, and this site has halted; .* was not sent/,
      );
    }
    expect(await read(url, "name")).toBe("ada");
    expect(await rpc(url, "tx_status", { hash: toBase64(sha256(utf8("name=ada"))) })).toMatchObject(
      { status: "committed", fork_height: String(height) },
    );
  }
  const node = ["--node", devnet.gateways[1]];
  expect(await quorate("status", ...node)).toMatchObject(story);
  await expectDiagnosis(node, story);
}

async function expectDiagnosis(flags, { stdout: message }) {
  const { code, stdout } = await quorate("doctor", "--json", ...flags);
  const problems = JSON.parse(stdout).findings.filter(({ level }) => level === "problem");
  expect([code, problems]).toEqual([1, [{ check: "fork", level: "problem", message }]]);
}

async function expectExplorerToShow(url, { height, hashes }) {
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const phone = { viewport: { width: 320, height: 640 } };
  const { page, see, follow, card } = await openExplorer(browser, url, phone);
  await see(`The chain has forked at height ${height}`);
  await see("Halted");
  await follow("See the two commits.");
  for (const [index, name] of ["First commit", "Second commit"].entries()) {
    await card(name).getByText(hashes[index]).waitFor();
  }
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(320);
}

async function expectProxyToProve(url, proxy, liar, { height }) {
  const { fork } = await rpc(url, "fork");
  expect(await rpc(proxy, "fork")).toEqual({ fork });
  expect(await rpc(proxy, "broadcast_commit", { commit: fork.commits[1] })).toEqual({ fork });
  const strangers = new TestChain({ chainId: fork.chain_id }).addBlocks(height);
  const theirs = strangers.at(height);
  const commits = [theirs.commit, forgeBlock(theirs, strangers.keys).commit];
  for (const [lie, why] of [
    [{ commits: [fork.commits[0], { ...fork.commits[1], round: 99 }] }, /the second commit/],
    [forkToJson({ ...theirs, chainId: fork.chain_id, height, commits }), /not the chain's/],
  ]) {
    liar.lie = (method, _, result) => method === "fork" && Object.assign(result.fork, lie);
    await expect(rpc(proxy, "fork")).rejects.toThrow(why);
  }
}

test("a rival commit halts a network, and all that operators see says so, also after a restart", async () => {
  const devnet = await (await Devnet.inTest()).start("--validators", 2);
  const [url] = devnet.gateways;
  const homes = [0, 1].map((site) => devnet.find(site, "validator").home);
  const keys = homes.map((home) => readKey(home, "priv_validator_key.json"));
  await write(url, "name", "ada", devnet.gateways);
  const height = await heightAt(url);
  const real = await blockAt(url, height);
  const liar = await startLiar(url);
  const proxy = await startProxy(liar.url);
  await expectNoHaltOnLess(url, real, keys);
  expect(await rpc(proxy, "fork")).toEqual({ fork: null });
  const before = await quorate("status", "--json", "--node", url);
  expect(JSON.parse(before.stdout)).toMatchObject({ catchingUp: false, forkHeight: null });

  const rival = forgeBlock(real, keys).commit;
  const hashes = [real.commit, rival].map(({ blockId }) => toHex(blockId.hash));
  const told = `forked at height ${height},.*${hashes.join(".*")}.*quorate audit.*quorate recover`;
  const story = { code: 0, stdout: expect.stringMatching(new RegExp(told, "s")) };
  const halt = { height, hashes, story };
  expect(await report(url, rival)).toMatchObject(story);
  await expectHalted(devnet, halt);
  await expectDiagnosis(["--home", homes[1]], story);
  await expectProxyToProve(url, proxy, liar, halt);
  const heights = await Promise.all(devnet.gateways.map(heightAt));
  expect(devnet.run.stderr).not.toContain("Restarting");

  await devnet.stop();
  await expectDiagnosis(["--home", homes[1]], story);
  expect(await quorate("rollback", "--home", homes[1])).toEqual(refusal(/a fork .* has halted/));
  await devnet.resume();
  expect(devnet.run.stdout).toContain(`has forked at height ${height}, and is halted`);
  expect(devnet.summary.forkHeight).toBe(height);
  await expectHalted(devnet, halt);
  const question = { height, block_id: formatBlockId(real.commit.blockId) };
  const [polka] = await eventually(async () => {
    const { justifications } = await rpc(url, "justifications", question);
    return justifications.length > 0 && justifications;
  }, "the hidden validator's justification");
  expect(polka.block_id.hash).toBe(hashes[0]);
  await expectExplorerToShow(url, halt);
  expect(await Promise.all(devnet.gateways.map(heightAt))).toEqual(heights);
});
