import { readFileSync } from "node:fs";
import { join } from "node:path";
import { signCommit, tempDir, testBlockId, testValidators } from "@quorate/testkit";
import { commitToJson, parseKeyFile } from "@quorate/types";
import { expect, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { rpc } from "./support/rpc.ts";

test("a real node's halt is audited, and the polka that it kept goes into the proof", async () => {
  const home = await initHome();
  const { url } = await startNode(home);
  const proof = join(tempDir(), "proof.json");
  const audit = () => quorate("audit", "--gateway", url, "--out", proof, "--deadline", "3s");
  expect(await audit()).toEqual(refusal(/found no fork/));

  const { header, commit } = (await rpc(url, "commit", { height: "1" })).signed_header;
  const keys = [parseKeyFile(readFileSync(join(home, "config/priv_validator_key.json"), "utf8"))];
  const round = commit.round + 2;
  const content = { height: 1, round, blockId: testBlockId("other"), timestamp: 1n };
  const other = signCommit(header.chain_id, keys, testValidators(keys), content);
  await rpc(url, "broadcast_commit", { commit: commitToJson(other) });

  expect((await audit()).stdout).toContain(`${url} answered, with justifications`);
  const pin = ["--validators-hash", header.validators_hash];
  const { stdout } = await quorate("audit", "verify", proof, ...pin, "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    proven: [],
    unjustified: [{ address: header.proposer_address, votes: [{ type: 2, round }] }],
  });
  const { justifications } = JSON.parse(readFileSync(proof, "utf8"));
  expect(justifications).toMatchObject([{ round: commit.round, block_id: commit.block_id }]);
});
