import { join } from "node:path";
import { baseApplication, ExternalApplication, serveAbci } from "@quorate/abci";
import { nodeIdOf, utf8 } from "@quorate/crypto";
import { EvidencePool } from "@quorate/evidence-pool";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { systemClock } from "@quorate/runtime";
import { freePort, tempDir, testContext, until } from "@quorate/testkit";
import { createLocalSite } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import { expect, onTestFinished } from "vitest";
import { Supervisor } from "../../src/app/supervisor.ts";
import { BLANK_SIGNING_RECORD, FileSigner, startNode } from "../../src/index.ts";
import { RECORD_PATH } from "./cluster.ts";

/** An ABCI server whose only state is its height. It keeps each request that it hears. */
async function serveBlank(address, protocol, calls) {
  const app = { height: 0, heard: [] };
  app.requests = (name) => app.heard.filter(({ call }) => call === name).map((it) => it.request);
  const defaults = {
    ...baseApplication,
    info: () => ({ ...baseApplication.info(), lastBlockHeight: app.height }),
    commit() {
      app.height = app.requests("finalizeBlock").at(-1).height;
      return { retainHeight: 0 };
    },
  };
  const methods = Object.entries(defaults).map(([call, answer]) => [
    call,
    async (request) => {
      app.heard.push({ call, request });
      const changes = await calls[call]?.(request);
      return { ...answer(request), ...changes };
    },
  ]);
  const server = await serveAbci(Object.fromEntries(methods), address, protocol);
  onTestFinished(() => server.close());
  return Object.assign(app, { close: () => server.close() });
}

/**
 * A validator with its pools, and its application behind real sockets. Each of `calls` gives the
 * fields in which that call's answer differs from the base application's.
 */
export async function startSupervised({ genesis, key, hub, calls = {}, ...options }) {
  const { protocol = "socket", kind = "tcp", clock = systemClock, statesync = {} } = options;
  const address =
    kind === "tcp"
      ? { host: "127.0.0.1", port: await freePort() }
      : { path: join(tempDir(), "app.sock") };
  const context = testContext({ clock, config: { consensus: { timeoutCommitMs: 20 }, statesync } });
  await context.disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
  const signer = await FileSigner.open(key, context.disk, RECORD_PATH);
  const site = createLocalSite({ clock });
  const node = { context, site, id: nodeIdOf(key.publicKey), replicas: 0, mostReplicas: 0 };
  node.app = await serveBlank(address, protocol, calls);

  const application = new ExternalApplication(address, protocol, clock);
  async function start(run) {
    node.mostReplicas = Math.max(node.mostReplicas, ++node.replicas);
    const ports = { genesis, application, signer, site, openNetwork: () => hub.network(node.id) };
    const replica = await startNode(run, ports).catch((error) => {
      node.replicas--;
      throw error;
    });
    const stop = () => replica.stop().then(() => void node.replicas--);
    return { readiness: () => replica.readiness(), stop };
  }
  const supervisor = new Supervisor(context, { application, signer, start });
  const mempool = await Mempool.open(context, site.bus);
  site.serve(MempoolDefinition, mempool.calls);
  const evidence = await EvidencePool.open(context, site);
  site.serve(EvidencePoolDefinition, evidence.calls);
  let stopped = null;
  async function stop() {
    await supervisor.stop();
    await mempool.stop();
    await evidence.stop();
    // Calls are handed over in order, so the evidence service's last read has ended by this one's end.
    await expect(site.connect(ChainDefinition).status({})).rejects.toThrow("not being served");
  }

  node.stop = () => (stopped ??= stop());
  onTestFinished(node.stop);
  return Object.assign(node, {
    readiness: () => supervisor.readiness(),
    async reach(height) {
      await until(() => node.app.height >= height || context.failures.length > 0);
      expect(context.failures).toEqual([]);
    },
    /** Puts a blank application in the place of the last, and gives that one. */
    async replaceApp() {
      const last = node.app;
      await last.close();
      node.app = await serveBlank(address, protocol, calls);
      return last;
    },
  });
}
