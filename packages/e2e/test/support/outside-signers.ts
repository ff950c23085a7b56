import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { onTestFailed, onTestFinished } from "vitest";
import { readJson, tail } from "./command.ts";

const { COMETBFT_SIGNER_BIN, TMKMS_BIN } = process.env;

/** Runs until the test ends, or until the returned function kills it. */
function start(file, args) {
  const child = spawn(file, args, { stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const ended = once(child, "close");
  async function kill() {
    child.kill("SIGKILL");
    await ended;
  }
  onTestFailed(() => console.error(tail(output)));
  onTestFinished(kill);
  return kill;
}

function cometSigner(keyFile, address) {
  const record = join(tempDir(), "state.json");
  writeFileSync(record, '{"height":"0","round":0,"step":0}');
  const args = ["-addr", address, "-priv-key", keyFile, "-priv-state", record];
  return (chainId) => start(COMETBFT_SIGNER_BIN, [...args, "-chain-id", chainId]);
}

function tmkms(keyFile, address) {
  const folder = tempDir();
  const seed = Buffer.from(readJson(keyFile).priv_key.value, "base64").subarray(0, 32);
  writeFileSync(join(folder, "consensus.key"), seed.toString("base64"));
  writeFileSync(join(folder, "identity.key"), randomBytes(32).toString("base64"));
  return (chainId) => {
    const config = `
      [[chain]]
      id = "${chainId}"
      key_format = { type = "hex" }
      sign_extensions = true
      state_file = "${folder}/${chainId}.json"
      [[validator]]
      addr = "${address}"
      chain_id = "${chainId}"
      protocol_version = "v0.34"
      secret_key = "${folder}/identity.key"
      [[providers.softsign]]
      chain_ids = ["${chainId}"]
      key_type = "consensus"
      path = "${folder}/consensus.key"`;
    writeFileSync(join(folder, "tmkms.toml"), config);
    return start(TMKMS_BIN, ["start", "-c", join(folder, "tmkms.toml")]);
  };
}

/** `setUp` gives a function that starts the signer for a chain, always with the same record. */
export const OUTSIDE_SIGNERS = [
  {
    name: "CometBFT's signer",
    variable: "COMETBFT_SIGNER_BIN",
    setUp: cometSigner,
    extensionBytes: 5000,
  },
  // It reads only one frame of a request.
  { name: "tmkms", variable: "TMKMS_BIN", setUp: tmkms, extensionBytes: 700 },
];
