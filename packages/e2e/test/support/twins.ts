import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { serveAbci } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { freePorts, tempDir, testContext } from "@quorate/testkit";
import { expect, onTestFinished } from "vitest";
import { edit, Running, run, waitLongerForCommits } from "./command.ts";
import { initHome, startNode } from "./node.ts";
import { eventually, reach, rpc } from "./rpc.ts";

/**
 * The kvstore, with an event in each block. Quorate follows a transaction with two empty blocks, the
 * second to prove the first's results. This hash says whether a block was empty, so CometBFT does too.
 */
async function serveKvstore() {
  const { application: kvstore, close } = await openApplication("kvstore", testContext().disk);
  let mark = 0;
  const marked = (hash) => Buffer.concat([hash, Buffer.of(mark)]);
  const application = {
    ...kvstore,
    async info(request) {
      const info = await kvstore.info(request);
      return info.lastBlockHeight
        ? { ...info, lastBlockAppHash: marked(info.lastBlockAppHash) }
        : info;
    },
    async finalizeBlock(request) {
      const response = await kvstore.finalizeBlock(request);
      mark = Math.min(request.txs.length, 1);
      const attributes = [{ key: "txs", value: String(request.txs.length), index: true }];
      return {
        ...response,
        events: [{ type: "load", attributes }],
        appHash: marked(response.appHash),
      };
    },
  };
  const server = await serveAbci(application, { host: "127.0.0.1", port: 0 }, "socket");
  onTestFinished(() => server.close().then(close));
  return server.address;
}

async function startCometbft(binary, home) {
  const config = join(home, "config/config.toml");
  edit(config, /^timeout_commit = .*/m, 'timeout_commit = "10ms"');
  edit(config, /^timeout_broadcast_tx_commit = .*/m, 'timeout_broadcast_tx_commit = "100s"');
  const [rpcAddress, peerAddress] = (await freePorts(2)).map((n) => `127.0.0.1:${n}`);
  const address = await serveKvstore();
  const flags = [
    ...["start", "--home", home, "--proxy_app", address, "--p2p.pex=false", "--rpc.unsafe"],
    ...["--rpc.laddr", `tcp://${rpcAddress}`, "--p2p.laddr", `tcp://${peerAddress}`],
    "--consensus.create_empty_blocks=false",
  ];
  const node = new Running(flags, { program: [binary] });
  onTestFinished(() => node.stop("SIGKILL"));
  await node.whileAlive(reach(`http://${rpcAddress}`, 1));
  return `http://${rpcAddress}`;
}

async function startQuorate(model) {
  const home = await initHome();
  for (const name of ["genesis.json", "priv_validator_key.json"]) {
    copyFileSync(join(model, "config", name), join(home, "config", name));
  }
  const config = join(home, "config/config.toml");
  edit(config, "[rpc]", "[rpc]\nunsafe = true");
  edit(config, /^create_empty_blocks = .*/m, "create_empty_blocks = false");
  edit(config, /^timeout_commit = .*/m, 'timeout_commit = "10ms"');
  waitLongerForCommits(home);
  return (await startNode(home, "--proxy-app", await serveKvstore())).url;
}

/** Waits until no transaction is pending, and a header proves the application's latest state. */
export function settle(url) {
  return eventually(async () => {
    if ((await rpc(url, "num_unconfirmed_txs")).total !== "0") return false;
    const { response } = await rpc(url, "abci_info");
    const { header } = await rpc(url, "header");
    const appHash = Buffer.from(response.last_block_app_hash, "base64").toString("hex");
    const isEmpty = header.data_hash.startsWith("E3B0C442");
    const isProved = header.app_hash === appHash.toUpperCase();
    return isEmpty && isProved && header.height === response.last_block_height;
  }, `a quiet chain at ${url}`);
}

/**
 * CometBFT and Quorate, with one genesis, one key and one application, but no link. Neither makes
 * empty blocks, so the same transactions reach the same heights.
 */
export async function startTwins(binary) {
  const home = tempDir();
  expect((await run(binary, ["init", "--home", home])).code).toBe(0);
  const [theirs, ours] = await Promise.all([startCometbft(binary, home), startQuorate(home)]);
  await Promise.all([settle(theirs), settle(ours)]);
  return { theirs, ours, home };
}
