// A signing record that meets another revision's data, as after the restore of a backup.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FileSigner } from "@quorate/replica/signing";
import { createFileDisk } from "@quorate/storage";
import { renderGenesis, renderNodeKey } from "@quorate/types";
import { expect, test } from "vitest";
import { edit, quorate, readJson, refusal } from "./support/command.ts";
import { apply, recoveringHome } from "./support/recovering-home.ts";

const RECORD = "data/priv_validator_state.json";
const recordIn = (home) => readFileSync(join(home, RECORD), "utf8");

async function homeThatSigned(chainId) {
  const site = await recoveringHome();
  const { home, survivors, keys } = site;
  writeFileSync(join(home, "config/node_key.json"), renderNodeKey(keys[0]));
  edit(join(home, "config/config.toml"), /^laddr = .*/gm, 'laddr = "127.0.0.1:0"');
  writeFileSync(join(home, RECORD), '{"height":"0","round":0,"step":0}');
  const signer = await FileSigner.open(survivors[0], createFileDisk(home), RECORD);
  await signer.signVote(chainId, { type: "prevote", height: 9, round: 0, timestamp: 1n });
  return site;
}

test.each(["test-chain-1", "test-chain-2"])(
  "a record of %s neither runs on the old chain nor is begun anew",
  async (chainId) => {
    const { home, certificate } = await homeThatSigned(chainId);
    const record = recordIn(home);
    const started = await quorate("node", "--home", home);
    expect((await apply(certificate, home)).code).toBe(0);
    expect(recordIn(home)).toBe(record);
    expect(started).toEqual(refusal(new RegExp(`record of .*${chainId}.*could sign twice`)));
  },
);

test("a record that was begun anew never runs on the old chain", async () => {
  const { home, certificate, chains } = await homeThatSigned("test-chain");
  expect((await apply(certificate, home)).code).toBe(0);
  expect(readJson(home, RECORD).height).toBe("0");
  rmSync(join(home, "data/revisions"), { recursive: true });
  writeFileSync(join(home, "config/genesis.json"), renderGenesis(chains[0].genesis));
  expect(await quorate("node", "--home", home)).toEqual(
    refusal(/record of .*test-chain-1.*later revision/),
  );
});

test("a position that an operator wrote may be the new chain's, and stays", async () => {
  const { home, certificate } = await recoveringHome();
  const floor = '{"height":"50","round":0,"step":0}';
  writeFileSync(join(home, RECORD), floor);
  const { stdout } = await apply(certificate, home);
  expect(recordIn(home)).toBe(floor);
  expect(stdout).toContain("signs nothing below height 50");
});
