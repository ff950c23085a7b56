import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { expect, onTestFailed, onTestFinished, test } from "vitest";
import { CHECKOUT, QUORATE, readJson, startInTest, tail } from "./support/command.ts";
import { eventually, rpc } from "./support/rpc.ts";

const MARK = "=== next block ===";

function commandsOfDrill() {
  const page = readFileSync(join(CHECKOUT, "docs/forks.md"), "utf8");
  const drill = page.split(/^## /m).find((section) => section.startsWith("A drill"));
  return [...drill.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);
}

/** Runs the blocks in one shell, and gives what each printed. */
async function paste(blocks, folder) {
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${QUORATE}" "$@"\n`;
  writeFileSync(join(folder, "quorate"), launcher, { mode: 0o755 });
  const script = blocks.join(`echo "${MARK}"\n`).replace('"$(mktemp -d)"', `"${folder}"`);
  const env = { ...process.env, PATH: `${folder}${delimiter}${process.env.PATH}` };
  const options = { cwd: CHECKOUT, env, detached: true };
  const shell = spawn("bash", ["-e", "-o", "pipefail", "-c", `exec 2>&1\n${script}`], options);
  let output = "";
  shell.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  onTestFinished(() => {
    try {
      process.kill(-shell.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  });
  onTestFailed(() => {
    const logOf = (name) =>
      `${name}:\n${tail(readFileSync(join(folder, "logs", name), "utf8"), 6)}`;
    console.error([output, ...readdirSync(join(folder, "logs")).map(logOf)].join("\n"));
  });
  const [code] = await once(shell, "close");
  expect(code).toBe(0);
  return output.split(`${MARK}\n`);
}

test("the drill of docs/forks.md forks, halts, audits and recovers a chain", async () => {
  const folder = tempDir();
  const [port] = await freePorts(21);
  const blocks = commandsOfDrill().map((block) => block.replace("PORT=26657", `PORT=${port}`));
  const printed = await paste(blocks, folder);
  const outputOf = (words) => printed[blocks.findIndex((block) => block.includes(words))];
  const home = (name, ...path) => join(folder, "net", name, ...path);
  const [zero, one, ...twins] = [0, 1, 2, 3].map(
    (site) => readJson(home(`site${site}-validator`, "config/priv_validator_key.json")).address,
  );

  const genesis = readJson(home("site1-sentry0", "config/genesis.json"));
  const height = genesis.initial_height;
  expect(outputOf("heal")).toContain(`"${height}"\n"${height}"\n`);
  for (const twin of twins) expect(outputOf("audit verify")).toContain(twin);
  expect(genesis.recovery.removed.toSorted()).toEqual(twins.toSorted());
  expect(genesis.validators.map(({ address }) => address).sort()).toEqual([zero, one].sort());
  expect(outputOf("recover apply")).toMatch(/"drill-1"\n$/);

  const offered = outputOf("recover offer");
  expect(offered).toContain("3 committed, 1 refused.");
  expect(offered.match(/committed at height \d+, code 0/g)).toHaveLength(3);
  expect(offered).toMatch(/refused: .*nonce/);
  expect(outputOf(".error.data")).toMatch(/drill-1.* is a later revision of .*drill/);
  expect(outputOf(".header.chain_id")).toBe('"drill-1"\n');
  expect(readdirSync(home("light", "data/revisions/drill/data/light"))).toContain("data.mdb");

  // Both branches can still be served, and each validator has kept its old record.
  const hashes = [];
  for (const site of [0, 1]) {
    const record = home(
      `site${site}-validator`,
      "data/revisions/drill/data/priv_validator_state.json",
    );
    expect(Number(readJson(record).height)).toBeGreaterThanOrEqual(Number(height));
    const [address, kept] = [`127.0.0.1:${port + site}`, "data/revisions/drill"];
    const old = startInTest(
      "sentry",
      "--home",
      home(`site${site}-sentry0`, kept),
      "--rpc-laddr",
      address,
    );
    const url = `http://${address}`;
    const isHalted = async () => (await rpc(url, "status")).sync_info.fork_height === height;
    await old.whileAlive(eventually(isHalted, `the old branch of site ${site}`));
    hashes.push((await rpc(url, "block", { height })).block_id.hash);
  }
  expect(hashes[0]).not.toBe(hashes[1]);
}, 400_000);
