import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { describe, expect, onTestFinished, test } from "vitest";
import { Running, run, startInTest } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { awaitValue, eventually, heightAt, reach, rpc, txParams, write } from "./support/rpc.ts";

const { ABCI_CLI_BIN, COMETBFT_BIN } = process.env;

function startProgram(binary, ...args) {
  const running = new Running(args, { program: [binary] });
  onTestFinished(() => running.stop("SIGKILL"));
  return running;
}

describe.each(["socket", "grpc"])("over %s", (abci) => {
  test("CometBFT's kvstore runs under Quorate, and is replayed", async ({ skip }) => {
    skip(!ABCI_CLI_BIN, "ABCI_CLI_BIN is not set");
    const address = `tcp://127.0.0.1:${await freePorts(1)}`;
    const startApp = () =>
      startProgram(ABCI_CLI_BIN, "kvstore", "--address", address, "--abci", abci);
    const app = startApp();
    const { url } = await startNode(await initHome(), "--proxy-app", address, "--abci", abci);
    await write(url, "name", "satoshi", [url]);
    expect((await rpc(url, "broadcast_tx_sync", txParams("nonsense"))).code).toBe(2);

    const height = await heightAt(url);
    await app.stop("SIGKILL");
    // It keeps no state on disk.
    startApp();
    await reach(url, height + 3);
    await awaitValue([url], "name", "satoshi");
  });

  test("Quorate's kvstore runs under CometBFT", async ({ skip }) => {
    skip(!COMETBFT_BIN, "COMETBFT_BIN is not set");
    const home = tempDir();
    const [address, rpcAddress, peerAddress] = (await freePorts(3)).map((n) => `127.0.0.1:${n}`);
    const appFlags = ["--address", address, "--abci", abci];
    const app = startInTest("app", "kvstore", "--home", join(home, "quorate"), ...appFlags);
    await app.whileAlive(eventually(() => app.stderr.includes('"started"')));
    expect((await run(COMETBFT_BIN, ["init", "--home", home])).code).toBe(0);
    // Its gRPC client cannot dial an address that starts with tcp://.
    const node = startProgram(
      COMETBFT_BIN,
      ...["start", "--home", home, "--proxy_app", address, "--abci", abci],
      ...["--rpc.laddr", `tcp://${rpcAddress}`, "--p2p.laddr", `tcp://${peerAddress}`],
      "--p2p.pex=false",
    );
    const url = `http://${rpcAddress}`;
    await node.whileAlive(reach(url, 1));
    await node.whileAlive(write(url, "name", "satoshi", [url]));
    expect((await rpc(url, "broadcast_tx_sync", txParams("nonsense"))).log).toMatch("key=value");
    await node.whileAlive(reach(url, (await heightAt(url)) + 2));
  });
});
