// A fork and its recovery: `halted/`, the files in `recovery/`, `recovered/` and `halted-light/`.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@quorate/crypto";
import {
  forkedChains,
  freePort,
  signCommit,
  startLightProvider,
  tempDir,
  testBlockId,
} from "@quorate/testkit";
import { commitToJson, initialValidatorSet, parseGenesis } from "@quorate/types";
import { readJson } from "../support/command.ts";
import { readKey } from "../support/double-voter.ts";
import { eventually, reach, rpc, signedHeader, txParams } from "../support/rpc.ts";
import { SAME_ROUND } from "../support/scripted-fork.ts";
import { newHome, newLightHome } from "./make-node.ts";
import { configure, json, serveAnywhere } from "./steps.ts";

const CHAIN = "forked";

/** The culprit has a quorum by itself, and signs a second block for a height that has a transaction. */
async function halt(home) {
  const culprit = tempDir();
  const { nodeId } = await newHome(culprit, CHAIN);
  await newHome(home, CHAIN);
  configure(home, "[p2p]", "[p2p]\npex = false");
  const genesis = readJson(home, "config/genesis.json");
  genesis.validators.push({
    ...readJson(culprit, "config/genesis.json").validators[0],
    power: "80",
  });
  const text = `${JSON.stringify(genesis, null, 2)}\n`;
  for (const each of [home, culprit]) writeFileSync(join(each, "config/genesis.json"), text);

  const address = `127.0.0.1:${await freePort()}`;
  const node = await serveAnywhere("node", home, "--persistent-peers", `${nodeId}@${address}`);
  const other = await serveAnywhere("node", culprit, "--p2p-laddr", address);
  await reach(node.url, 2);
  await rpc(node.url, "broadcast_tx_commit", txParams("before=kept"));
  const height = Number(
    (await rpc(node.url, "broadcast_tx_commit", txParams("after=offered"))).height,
  );
  await reach(node.url, height + 1);
  await other.running.stop();

  const { round } = (await signedHeader(node.url, height)).commit;
  const validators = initialValidatorSet(parseGenesis(text).validators);
  const keys = [home, culprit].map((each) => readKey(each, "priv_validator_key.json"));
  const content = { height, round, blockId: testBlockId("other"), timestamp: 1n, absent: [1] };
  await rpc(node.url, "broadcast_commit", {
    commit: commitToJson(signCommit(CHAIN, keys, validators, content)),
  });
  return { ...node, height };
}

export async function makeFork(at) {
  const home = at("halted");
  const { url, running, height } = await halt(home);
  mkdirSync(at("recovery"));
  const [proof, plan, signature, certificate] = ["proof", "plan", "signature", "certificate"].map(
    (name) => at(`recovery/${name}.json`),
  );
  await json("audit", "--gateway", url, "--out", proof, "--deadline", "2s");
  await json("recover", "plan", proof, "--gateway", url, "--missing-branch", "--out", plan);
  await json("recover", "sign", plan, "--home", home, "--out", signature);
  await json("recover", "certify", plan, signature, "--out", certificate);
  const { fork } = await rpc(url, "fork");
  await running.stop();

  cpSync(home, at("recovered"), { recursive: true });
  await json("recover", "apply", certificate, "--home", at("recovered"));
  const verdict = await json("audit", "verify", proof);
  const { planHash, newChainId } = await json("recover", "verify", certificate);
  return { height, fork, verdict, planHash, newChainId };
}

export async function makeHaltedLight(at, ports) {
  const genesisTime = BigInt(Date.now() - 60_000) * 1_000_000n;
  const chains = forkedChains(3, SAME_ROUND, { genesisTime });
  const [primary, witness] = await Promise.all(chains.map((chain) => startLightProvider(chain)));
  const home = at("halted-light");
  newLightHome(home, primary.url, [witness.url]);
  const root = ["--trust-height", 1, "--trust-hash", toHex(chains[0].at(1).blockId.hash)];
  const { running } = await serveAnywhere("light-client", home, ...root);
  await eventually(() => running.stderr.includes("accepted the evidence"));
  await running.stop();
  newLightHome(home, `http://127.0.0.1:${ports.rpc}`);
}
