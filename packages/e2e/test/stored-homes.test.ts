// Each archive holds homes as some release left them. This one must read them, and go on.
import { readdirSync, renameSync } from "node:fs";
import { openApplication } from "@quorate/apps";
import { createFileDisk, createMemoryDisk } from "@quorate/storage";
import { describe, expect, test } from "vitest";
import { archiveNames, unpack } from "./stored/archive.ts";
import {
  configure,
  json,
  serve,
  serveAnywhere,
  serveNoop,
  snapshotsOf,
  startDevnet,
} from "./stored/steps.ts";
import { quorate, readJson } from "./support/command.ts";
import {
  awaitValue,
  eventually,
  hashAt,
  heightAt,
  reach,
  read,
  rpc,
  write,
} from "./support/rpc.ts";

/** A later release may add fields to an answer. */
async function expectAnswers(url, answers) {
  for (const { method, params, result } of answers) {
    expect(await rpc(url, method, params), `${method} ${params.height}`).toMatchObject(result);
  }
}

async function evidenceAbove(url, height) {
  const pieces = [];
  for (let each = await heightAt(url); each > height; each--) {
    pieces.push(...(await rpc(url, "block", { height: String(each) })).block.evidence.evidence);
  }
  return pieces;
}

describe.each(archiveNames())("%s", (name) => {
  test("a node answers as it did, commits what was pending, and is followed", async ({ skip }) => {
    const { at, facts, url } = await unpack(name, skip);
    const { height, answers, pendingEvidence } = facts.node;
    expect(answers.some(({ result }) => result.justifications?.length)).toBe(true);
    expect(answers.some(({ result }) => result.block?.evidence.evidence.length)).toBe(true);

    await serve("node", at("node"), url);
    await expectAnswers(url, answers);
    await awaitValue([url], "pending", "kept");
    await eventually(async () => (await evidenceAbove(url, height)).length);
    expect(await evidenceAbove(url, height)).toEqual([pendingEvidence]);
    await write(url, "name", "hal", [url]);

    // The sentry has only its address book to find the node by, and the light client no trust root.
    const tip = await heightAt(url);
    for (const [role, home] of [
      ["sentry", "sentry"],
      ["light-client", "light"],
    ]) {
      const follower = await serveAnywhere(role, at(home));
      expect(await hashAt(follower.url, tip)).toBe(await hashAt(url, tip));
    }
  });

  test("a backup serves the chain", async ({ skip }) => {
    const { at, facts, url } = await unpack(name, skip);
    configure(at("backup"), /$/, '\n[site]\nembed = ["rpc-gateway"]\n');
    await serve("sentry", at("backup"), url);
    await eventually(() => expectAnswers(url, facts.node.answers).then(() => true));
    expect(await read(url, "name")).toBe("satoshi");
  });

  test("stored snapshots are still served, and an old node's chunks restore", async ({ skip }) => {
    const { at, facts } = await unpack(name, skip);
    const stored = await openApplication("kvstore", createFileDisk(at("node")));
    expect(await snapshotsOf(stored.application).finally(stored.close)).toEqual(
      facts.node.snapshots,
    );

    const { chunks, hash, ...rest } = facts.node.snapshots.toSorted(
      (a, b) => b.height - a.height,
    )[0];
    const { application } = await openApplication("kvstore", createMemoryDisk());
    const appHash = Buffer.from(hash, "base64");
    const snapshot = { ...rest, hash: appHash, chunks: chunks.length };
    await application.offerSnapshot({ snapshot, appHash });
    for (const [index, chunk] of chunks.entries()) {
      await application.applySnapshotChunk({
        index,
        chunk: Buffer.from(chunk, "base64"),
        sender: "",
      });
    }
    const { value } = await application.query({ data: Buffer.from("name"), path: "", height: 0 });
    expect(Buffer.from(value).toString()).toBe("satoshi");
  });

  test("a validator knows its absent signer, and commits the block of its lock", async ({
    skip,
  }) => {
    const { at, facts } = await unpack(name, skip);
    const { height, hash, validatorAddress } = facts.locked;
    const { flags } = await serveNoop(at("locked"));
    const waiting = await serveAnywhere("node", at("locked"), ...flags);
    expect(await rpc(waiting.url, "status")).toMatchObject({
      validator_info: { address: validatorAddress },
      sync_info: { latest_block_height: String(height - 1) },
    });
    await waiting.running.stop();

    configure(at("locked"), /^priv_validator_laddr.*\n/m, "");
    renameSync(at("locked/signer_key.json"), at("locked/config/priv_validator_key.json"));
    const { url } = await serveAnywhere("node", at("locked"), ...flags);
    await reach(url, height + 1);
    const { block, block_id } = await rpc(url, "block", { height: String(height) });
    expect([block_id.hash, block.data.txs.map(atob)]).toEqual([hash, ["locked"]]);
  });

  test("a halted node and light client stay halted, and the fork's files verify", async ({
    skip,
  }) => {
    const { at, facts } = await unpack(name, skip);
    const { fork, verdict, planHash } = facts.fork;
    const node = await serveAnywhere("node", at("halted"));
    expect((await rpc(node.url, "fork")).fork).toMatchObject(fork);
    await node.running.stop();
    const light = await serveAnywhere("light-client", at("halted-light"));
    await expect(rpc(light.url, "header")).rejects.toThrow(/fork at height 3/);

    expect(verdict.proven).toHaveLength(1);
    expect(await json("audit", "verify", at("recovery/proof.json"))).toMatchObject(verdict);
    const [plan, signature] = [at("recovery/plan.json"), at("recovery/signature.json")];
    await json("recover", "sign", plan, "--home", at("halted"), "--out", at("again.json"));
    expect(readJson(at("again.json")).signature).toEqual(readJson(signature).signature);
    const certified = await json("recover", "certify", plan, signature, "--out", at("new.json"));
    expect(certified.planHash).toBe(planHash);
    await json("recover", "apply", at("recovery/certificate.json"), "--home", at("halted"));
    expect(readJson(at("halted/config/genesis.json")).chain_id).toBe(facts.fork.newChainId);
  });

  test("a recovered home starts its new chain, and keeps the old one", async ({ skip }) => {
    const { at, facts } = await unpack(name, skip);
    const { url } = await serveAnywhere("node", at("recovered"));
    await reach(url, facts.fork.height);
    expect([await read(url, "before"), await read(url, "after")]).toEqual(["kept", ""]);
    const { code } = await quorate(
      "recover",
      "offer",
      at("recovery/certificate.json"),
      "--gateway",
      url,
    );
    expect([code, await read(url, "after")]).toEqual([0, "offered"]);

    const [revision] = readdirSync(at("recovered/data/revisions"));
    const old = await serveAnywhere("sentry", at("recovered/data/revisions", revision));
    expect((await rpc(old.url, "fork")).fork).toMatchObject(facts.fork.fork);
  });

  test("a ledger's devnet resumes, with its keys and balances", async ({ skip }) => {
    const { at } = await unpack(name, skip);
    const devnet = await startDevnet(at("devnet"));
    const where = ["--home", at("devnet"), "--node", devnet.gateways[0]];
    await json("send", "faucet", 100, "--from", "alice", "--fee", 1, ...where);
    expect(await json("balance", "alice", ...where)).toMatchObject({ balance: "899" });
  });

  test("a baker resumes", async ({ skip }) => {
    const { at } = await unpack(name, skip);
    const { gateways } = await startDevnet(at("bakery"));
    expect(await read(gateways[0], "baked")).toBe("before");
    await write(gateways[0], "baked", "after", gateways);
  });

  test("a scenario file runs", async ({ skip }) => {
    const { at } = await unpack(name, skip);
    expect(await json("sim", "--scenario-file", at("scenario.toml"))).toMatchObject({
      violations: [],
    });
  });
});
