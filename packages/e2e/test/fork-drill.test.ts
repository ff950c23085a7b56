import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { expect, onTestFailed, test } from "vitest";
import { CHECKOUT, readJson, startInTest, tail } from "./support/command.ts";
import { paste, readPage, shellBlocksOf } from "./support/manual.ts";
import { eventually, rpc } from "./support/rpc.ts";

function commandsOfDrill(folder, port) {
  const sections = readPage("docs/forks.md").split(/^## /m);
  const drill = sections.find((section) => section.startsWith("A drill"));
  return shellBlocksOf(
    drill.replace("PORT=26657", `PORT=${port}`).replace('"$(mktemp -d)"', `"${folder}"`),
  );
}

function showLogsOnFailure(logs) {
  const logOf = (name) => `${name}:\n${tail(readFileSync(join(logs, name), "utf8"), 6)}`;
  onTestFailed(() => console.error(readdirSync(logs).map(logOf).join("\n")));
}

test("the drill of docs/forks.md forks, halts, audits and recovers a chain", async () => {
  const folder = tempDir();
  const [port] = await freePorts(21);
  showLogsOnFailure(join(folder, "logs"));
  const outputOf = await paste(commandsOfDrill(folder, port), CHECKOUT);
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
