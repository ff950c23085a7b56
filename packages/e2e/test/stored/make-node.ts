// `node/` and the homes that follow it: `sentry/`, `light/` and `backup/`.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openApplication } from "@quorate/apps";
import { createFileDisk } from "@quorate/storage";
import { signVote, testBlockId, testValidators } from "@quorate/testkit";
import { duplicateVoteEvidence, evidenceToJson, parseTime } from "@quorate/types";
import { expect } from "vitest";
import { readJson, waitLongerForCommits } from "../support/command.ts";
import { readKey } from "../support/double-voter.ts";
import { hashAt, heightAt, reach, rpc, txParams } from "../support/rpc.ts";
import { configure, json, serve, serveAnywhere, setPace, snapshotsOf } from "./steps.ts";

/** A home that names neither this machine nor a well-known port. */
export async function newHome(home, chainId) {
  mkdirSync(join(home, "config"), { recursive: true });
  writeFileSync(
    join(home, "config/config.toml"),
    `format_version = 1\nmoniker = "stored"\n[rpc]\nladdr = "127.0.0.1:0"\n` +
      `[p2p]\nladdr = ""\naddr_book_strict = false\n[consensus]\ntimeout_commit = "300ms"\n` +
      "[storage]\nsnapshot_interval = 3\n",
  );
  waitLongerForCommits(home);
  return json("init", "--home", home, "--chain-id", chainId);
}

export function newLightHome(home, primary, witnesses = []) {
  mkdirSync(join(home, "config"), { recursive: true });
  const keys = `primary = "${primary}"\nwitnesses = ${JSON.stringify(witnesses)}\n`;
  writeFileSync(join(home, "config/config.toml"), `[light]\nladdr = "127.0.0.1:0"\n${keys}`);
}

async function reportDoubleVote(home, url, height) {
  const key = readKey(home, "priv_validator_key.json");
  const { header } = await rpc(url, "header", { height: String(height) });
  const [chainId, blockTime] = [header.chain_id, parseTime(header.time)];
  const validators = testValidators([key]);
  const prevote = { type: "prevote", height, round: 0, timestamp: blockTime };
  const votes = ["one", "another"].map((label) =>
    signVote(chainId, key, validators, { ...prevote, blockId: testBlockId(label) }),
  );
  const evidence = evidenceToJson(
    duplicateVoteEvidence(...votes, { chainId, validators, blockTime }),
  );
  await rpc(url, "broadcast_evidence", { evidence });
  return evidence;
}

/** Every answer about the past that the stores can give. The last commit may yet be replaced. */
async function askEverything(url, tip, txHash) {
  const calls = [
    ["genesis", {}],
    ["tx", { hash: Buffer.from(txHash, "hex").toString("base64"), prove: true }],
    ["tx_search", { query: "app.key = 'name'" }],
    ["block_search", { query: "block.height = 2" }],
  ];
  for (let number = 1; number < tip; number++) {
    const height = String(number);
    for (const method of ["block", "commit", "block_results", "validators", "consensus_params"]) {
      calls.push([method, { height }]);
    }
    const { hash, parts } = (await rpc(url, "block", { height })).block_id;
    calls.push(["justifications", { height, block_id: `${hash}:${parts.total}:${parts.hash}` }]);
  }
  const answers = [];
  for (const [method, params] of calls) {
    answers.push({ method, params, result: await rpc(url, method, params) });
  }
  return answers;
}

async function makeFollowers(at, url, peer) {
  await newHome(at("sentry"), "stored");
  cpSync(at("node/config/genesis.json"), at("sentry/config/genesis.json"));
  rmSync(at("sentry/config/priv_validator_key.json"));
  configure(at("sentry"), "[storage]", '[site]\nembed = ["rpc-gateway"]\n[storage]');
  configure(at("sentry"), 'laddr = ""', 'laddr = "127.0.0.1:0"');
  // A book in CometBFT's form, which the sentry replaces with its own.
  const book = at("sentry/config/addrbook.json");
  writeFileSync(book, JSON.stringify({ addrs: [{ addr: peer }] }));
  const sentry = await serveAnywhere("sentry", at("sentry"));
  await reach(sentry.url, 2);
  await sentry.running.stop();
  expect(readJson(book).addresses).toMatchObject([{ id: peer.id }]);
  rmSync(`${book}.cometbft`);

  newLightHome(at("light"), url);
  const root = ["--trust-height", 1, "--trust-hash", await hashAt(url, 1)];
  const light = await serveAnywhere("light-client", at("light"), ...root);
  await reach(light.url, 2);
  await light.running.stop();
}

export async function makeNode(at, ports) {
  const [home, url] = [at("node"), `http://127.0.0.1:${ports.rpc}`];
  const { nodeId } = await newHome(home, "stored");
  configure(home, '"127.0.0.1:0"', `"127.0.0.1:${ports.rpc}"`);
  configure(home, 'laddr = ""', `laddr = "127.0.0.1:${ports.p2p}"`);
  let node = await serve("node", home, url);
  await reach(url, 2);
  const { hash } = await rpc(url, "broadcast_tx_commit", txParams("name=satoshi"));
  await reportDoubleVote(home, url, 1);
  await reach(url, (await heightAt(url)) + 3);
  await node.stop();

  // From here on the chain stands still, so that what is sent stays pending.
  setPace(home, "1h");
  node = await serve("node", home, url);
  await makeFollowers(at, url, { id: nodeId, ip: "127.0.0.1", port: ports.p2p });
  const height = await heightAt(url);
  await rpc(url, "broadcast_tx_sync", txParams("pending=kept"));
  const pendingEvidence = await reportDoubleVote(home, url, 2);
  const answers = await askEverything(url, height, hash);
  await json("backup", "--home", home, "--out", at("backup"));
  expect(await heightAt(url)).toBe(height);
  await node.stop();
  setPace(home, "100ms");

  const { application, close } = await openApplication("kvstore", createFileDisk(home));
  const snapshots = await snapshotsOf(application);
  await close();
  return { height, answers, pendingEvidence, snapshots };
}
