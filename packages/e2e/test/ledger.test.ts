import { statSync } from "node:fs";
import { join } from "node:path";
import { freePort, tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { edit, quorate, readJson, refusal, waitLongerForCommits } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { eventually } from "./support/rpc.ts";

async function json(...args) {
  const { code, stdout, stderr } = await quorate(...args, "--json");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("a user makes a key, is paid, stakes a validator and unstakes it", async () => {
  const home = await initHome("--app", "ledger");
  const genesis = join(home, "config/genesis.json");
  edit(genesis, /"max_age_num_blocks": "\d+"/, '"max_age_num_blocks": "1"');
  edit(genesis, /"max_age_duration": "\d+"/, '"max_age_duration": "1"');
  waitLongerForCommits(home);
  const { url } = await startNode(home);
  const at = ["--home", home, "--node", url];

  const alice = await json("keys", "add", "alice", "--home", home);
  expect(statSync(alice.file).mode & 0o777).toBe(0o600);
  expect(await quorate("keys", "add", "alice", "--home", home)).toEqual(
    refusal(/never overwritten/),
  );
  expect((await json("keys", "list", "--home", home)).keys).toMatchObject([
    alice,
    { name: "faucet" },
  ]);
  const paid = await quorate(
    "send",
    alice.address.toLowerCase(),
    3_000_000,
    "--from",
    "faucet",
    ...at,
  );
  expect(paid.stdout).toMatch(/^Committed [0-9A-F]{64} at height \d+\n$/);
  const fromAlice = ["--from", alice.file, ...at];
  expect(await quorate("send", "faucet", 3_000_000, ...fromAlice)).toEqual(
    refusal(/code 7: .* has 3000000, but needs 3000001/),
  );
  expect(await quorate("send", "AB12", 1, ...fromAlice)).toEqual(refusal(/not an address/));
  expect(await quorate("send", "faucet", "1.5", ...fromAlice)).toEqual(refusal(/whole number/));

  const stranger = ["send", "AB".repeat(20), 5, "--from", "faucet", ...at];
  expect(await quorate(...stranger)).toEqual(refusal(/no account yet.*--new-account/));
  await json(...stranger, "--new-account");
  await json(...stranger);
  expect((await json("balance", "AB".repeat(20), ...at)).balance).toBe("10");

  // With a power of 2 in 12, the chain goes on although this validator never runs.
  const other = await initHome();
  const { address } = readJson(other, "config/priv_validator_key.json");
  await json("stake", 1_000_000, "--from", alice.file, "--home", other, "--node", url);
  await json("stake", 1_000_000, "--validator", address, ...fromAlice);
  expect((await json("stakes", address, ...at)).validators).toEqual([
    { address, owner: alice.address, power: "2", stake: "2000000", unbonding: [], banned: false },
  ]);
  const powers = async () =>
    (await (await fetch(`${url}/validators`)).json()).result.validators
      .map((each) => each.voting_power)
      .join();
  await eventually(async () => (await powers()) === "10,2");

  await json("unstake", 2_000_000, "--validator", address, ...fromAlice);
  await eventually(async () => (await quorate("balance", "alice", ...at)).stdout === "2999997\n");
  expect(await powers()).toBe("10");
  expect(await json("balance", alice.address, ...at)).toEqual({
    address: alice.address,
    balance: "2999997",
    nonce: "3",
  });
});

test("a home with a remote signer does not stake its unused key file", async () => {
  const home = await initHome("--app", "ledger");
  const laddr = 'priv_validator_laddr = "tcp://127.0.0.1:26659"';
  edit(join(home, "config/config.toml"), /^/, `${laddr}\n`);
  const stake = ["stake", 1_000_000, "--from", "faucet", "--home", home];
  expect(await quorate(...stake, "--node", `http://127.0.0.1:${await freePort()}`)).toEqual(
    refusal(/remote signer.*--validator/),
  );
});

test("a testnet's genesis funds its faucet, and a mistake in it is named", async () => {
  const out = join(tempDir(), "net");
  const { faucet, homes } = await json(
    "testnet",
    "--out",
    out,
    "--app",
    "ledger",
    "--validators",
    1,
  );
  const { accounts } = readJson(homes[0].home, "config/genesis.json").app_state;
  const { block } = readJson(homes[0].home, "config/genesis.json").consensus_params;
  expect(block.max_bytes).toBe("2097152");
  expect(accounts).toEqual([{ address: readJson(faucet).address, balance: "1000000000000" }]);

  const home = await initHome("--app", "ledger");
  edit(join(home, "config/genesis.json"), '"1000000000000"', "5");
  const { code, stderr } = await quorate("node", "--home", home);
  expect(code).toBe(1);
  expect(stderr).toContain("app_state.accounts[0].balance: expected a whole number in quotes");
});
