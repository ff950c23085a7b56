import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { signTransaction } from "@quorate/apps/ledger";
import { addressOf, toHex, utf8 } from "@quorate/crypto";
import { parsePlan, renderCertificate, signPlan } from "@quorate/forks/recovery";
import { startLightProvider, testKeys } from "@quorate/testkit";
import { parseKeyFile, txHash } from "@quorate/types";
import { expect, test } from "vitest";
import { edit, quorate, refusal } from "./support/command.ts";
import { forkedSites } from "./support/forked-sites.ts";
import { initHome, startNode } from "./support/node.ts";

const NEW_CHAIN = "test-chain-1";

/** The fork is at the first height, so that a new home can stand for the new chain. */
async function certificateFor(txs, chainId = "test-chain") {
  const { draw, urls, planFile, certificate, survivors } = await forkedSites({
    chainId,
    height: 1,
    txs,
  });
  expect(await draw(urls)).toMatchObject({ code: 0 });
  const plan = parsePlan(readFileSync(planFile, "utf8"));
  const signatures = survivors.map((key) => signPlan(plan, key));
  writeFileSync(certificate, renderCertificate({ plan, signatures }));
  return certificate;
}

async function offer(certificate, url) {
  const run = await quorate("recover", "offer", certificate, "--gateway", url, "--json");
  expect(run).toMatchObject({ code: 0, stderr: "" });
  return run.stdout.trim().split("\n").map(JSON.parse);
}

function configure(home, section, lines) {
  const file = join(home, "config/config.toml");
  const [text, heading] = [readFileSync(file, "utf8"), `[${section}]`];
  const whole = text.includes(heading) ? text : `${text}\n${heading}\n`;
  writeFileSync(file, whole.replace(heading, `${heading}\n${lines}`));
}

async function committedTxs(url) {
  const get = async (path) => (await (await fetch(`${url}/${path}`)).json()).result;
  const latest = Number((await get("status")).sync_info.latest_block_height);
  const txs = [];
  for (let height = 1; height <= latest; height++) {
    txs.push(...(await get(`block?height=${height}`)).block.data.txs);
  }
  return txs.map(atob);
}

test("transactions pass through a small mempool in order, and a second run sends none", async () => {
  const home = await initHome("--chain-id", NEW_CHAIN);
  // With no cache and no index, the node would commit a transaction as often as it came.
  edit(join(home, "config/config.toml"), "size = 20000", "size = 4");
  configure(home, "mempool", "cache_size = 0\nmax_tx_bytes = 100");
  configure(home, "tx_index", 'indexer = "null"');
  const first = await startNode(home);
  const many = Array.from({ length: 12 }, (_, index) => `key=${index}`);
  const large = `large=${"x".repeat(200)}`;
  const certificate = await certificateFor([[many], [[large, many[11], "other=1"]]]);

  const outcomes = await offer(certificate, first.url);
  const hashOf = (tx) => toHex(txHash(utf8(tx)));
  expect(outcomes.filter(({ status }) => status !== "committed")).toEqual([
    { hash: hashOf(large), status: "refused", reason: expect.stringMatching(/too large/) },
  ]);
  const committed = await committedTxs(first.url);
  expect(committed).toHaveLength(13);
  expect(outcomes.filter(({ code }) => code === 0).map(({ hash }) => hash)).toEqual(
    committed.map(hashOf),
  );

  await first.node.stop();
  const { url } = await startNode(home);
  expect((await offer(certificate, url)).map(({ height }) => height)).toEqual(
    outcomes.map(({ height }) => height),
  );
  expect(await committedTxs(url)).toEqual(committed);

  const foreign = await certificateFor([[["a=1"]], [["b=1"]]], "other");
  expect(await quorate("recover", "offer", foreign, "--gateway", url)).toEqual(
    refusal(/serves chain "test-chain-1", not "other-1"/),
  );
});

test("a payment waits for the one that funds it, and one of two spends is refused", async () => {
  const home = await initHome("--app", "ledger", "--chain-id", NEW_CHAIN);
  const faucet = parseKeyFile(readFileSync(join(home, "keys/faucet.json"), "utf8"));
  const [alice, bob, carol] = testKeys(3);
  const pay = (from, nonce, to, amount) => {
    const action = { $case: "send", value: { to: addressOf(to.publicKey), amount } };
    return signTransaction(NEW_CHAIN, from, { nonce, fee: 1n, action });
  };
  const [funding, toBob, toCarol] = [
    pay(faucet, 0n, alice, 101n),
    pay(alice, 0n, bob, 100n),
    pay(alice, 0n, carol, 100n),
  ];
  const { url } = await startNode(home);
  // Whichever branch comes first, a spend comes before the funding.
  const certificate = await certificateFor([
    [[toBob], [funding]],
    [[toCarol], [funding]],
  ]);
  const outcomes = await offer(certificate, url);
  expect(outcomes).toMatchObject([
    { status: "refused", reason: expect.stringMatching(/^CheckTx gave code \d+: .*nonce/) },
    { status: "committed", code: 0, hash: toHex(txHash(funding)) },
    { status: "committed", code: 0 },
  ]);

  const [toAlice, onwards] = [pay(faucet, 1n, alice, 51n), pay(alice, 1n, bob, 50n)];
  const later = await certificateFor([[[onwards], [toAlice]], [[]]]);
  const [spent, funded] = await offer(later, url);
  expect([spent, funded]).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(spent.height).toBeGreaterThan(funded.height);
});

test("on a chain that makes no blocks it gives up, and says what is not settled", async () => {
  const certificate = await certificateFor([[["a=1"]], [["b=1"]]]);
  const gateway = await startLightProvider([]);
  const heights = { earliest_block_height: "0", latest_block_height: "0", catching_up: false };
  const broadcasts = () => gateway.calls.filter(({ method }) => method === "broadcast_tx_sync");
  gateway.intercept = ({ id, method }, response) => {
    const result = {
      status: { node_info: { network: NEW_CHAIN }, sync_info: heights },
      tx_status: { status: broadcasts().length > 0 ? "pending" : "unknown" },
      broadcast_tx_sync: { code: 0 },
    }[method];
    // The first call meets the gateway's limit on calls.
    response.statusCode = gateway.calls.length === 1 ? 429 : 200;
    response.end(JSON.stringify({ jsonrpc: "2.0", id, result }));
    return true;
  };
  const command = ["recover", "offer", certificate, "--gateway", gateway.url, "--timeout", 1];
  expect(await quorate(...command)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("0 committed, 0 refused, and 2 are not settled"),
    stderr: expect.stringContaining("2 transactions wait for a block"),
  });
  expect(broadcasts()).toHaveLength(1);

  heights.earliest_block_height = "5";
  expect(await quorate(...command)).toEqual(refusal(/cannot show what is committed already/));
});

/** A gateway without a cache or an index, where only the blocks show what was committed. */
async function forgetfulGateway(codes, onCall = () => {}) {
  const gateway = await startLightProvider([]);
  gateway.intercept = ({ id, method, params }, response) => {
    onCall(method, gateway.calls);
    const heights = { earliest_block_height: "1", latest_block_height: `${codes.length}` };
    const result = {
      status: { node_info: { network: NEW_CHAIN }, sync_info: { ...heights, catching_up: false } },
      block: { block: { data: { txs: [btoa("a=1")] } } },
      block_results: { txs_results: [{ code: codes[params?.height - 1] }] },
      tx_status: { status: "unknown" },
      broadcast_tx_sync: { code: 0 },
    }[method];
    response.end(JSON.stringify({ jsonrpc: "2.0", id, result }));
    return true;
  };
  return gateway.url;
}

test("a commit just before the mempool is asked, or after a failure, is what it reports", async () => {
  const certificate = await certificateFor([[["a=1"]], [[]]]);
  const codes = [];
  const url = await forgetfulGateway(codes, (method, calls) => {
    const isSent = calls.some((call) => call.method === "broadcast_tx_sync");
    if (method === "tx_status" && isSent) codes[0] = 0;
  });
  expect.soft(await offer(certificate, url)).toMatchObject([{ status: "committed", height: 1 }]);
  expect(await offer(certificate, await forgetfulGateway([5, 0, 6]))).toMatchObject([
    { status: "committed", height: 2, code: 0 },
  ]);
});
