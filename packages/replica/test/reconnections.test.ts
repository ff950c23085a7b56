import { toHex, utf8 } from "@quorate/crypto";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { systemClock } from "@quorate/runtime";
import { until } from "@quorate/testkit";
import { createLocalPeerHub } from "@quorate/transport";
import { DEFAULT_PARAMS, txHash } from "@quorate/types";
import { describe, expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { startSupervised } from "./support/supervised.ts";

/** Real time at ten times its speed, so that the waits for reconnecting are short. */
function fastClock() {
  const timers = new Set();
  return {
    timers,
    now: () => systemClock.now(),
    elapsedMs: () => 10 * systemClock.elapsedMs(),
    after(delayMs, callback) {
      const cancel = systemClock.after(delayMs / 10, () => {
        timers.delete(cancel);
        callback();
      });
      // Messages that are still being handed over are no leak.
      if (delayMs > 0) timers.add(cancel);
      return () => {
        timers.delete(cancel);
        cancel();
      };
    },
  };
}

const text = (bytes) => Buffer.from(bytes).toString();
const openSockets = () => process.getActiveResourcesInfo().filter((it) => /TCPSocket/.test(it));

describe.each(["socket", "grpc"])("over %s", (protocol) => {
  async function loneValidator(calls) {
    const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
    const { genesis, keys } = new Cluster(1, { params });
    const clock = fastClock();
    const hub = createLocalPeerHub({ clock });
    const node = await startSupervised({ genesis, key: keys[0], hub, clock, protocol, calls });
    await node.reach(1);
    return { node, clock };
  }

  test("losses in each call never overlap two replicas, and leave nothing behind", async () => {
    const calls = {};
    const { node, clock } = await loneValidator(calls);
    const metrics = () => node.context.metrics.getMetricsAsArray().length;
    const metricsAtFirst = metrics();
    const names = ["prepareProposal", "processProposal", "extendVote", "finalizeBlock", "commit"];
    for (const name of [...names, ...names]) {
      const lost = await new Promise((resolve) => {
        calls[name] = () => {
          delete calls[name];
          resolve(node.replaceApp());
        };
      });
      await node.reach(lost.height + 2);
    }
    expect([node.mostReplicas, metrics()]).toEqual([1, metricsAtFirst]);
    await node.stop();
    expect([node.replicas, node.context.failures, clock.timers.size]).toEqual([0, [], 0]);
    await until(() => openSockets().length === 0);
  });

  test("a late answer is reported by name, and then counts", async () => {
    const calls = {};
    const { node } = await loneValidator(calls);
    let release = null;
    calls.finalizeBlock = () => new Promise((resolve) => (release = resolve));
    const late = /has not answered FinalizeBlock for \d+ s/;
    await until(() =>
      node.context.logs.some(({ level, msg }) => level === "error" && late.test(msg)),
    );
    expect(node.readiness()).toEqual({ ready: false, why: expect.stringMatching(late) });
    delete calls.finalizeBlock;
    release();
    await node.reach(node.app.height + 2);
    expect(node.readiness()).toEqual({ ready: true });
    const heights = node.app.requests("finalizeBlock").map(({ height }) => height);
    expect(heights).toEqual(heights.map((_, index) => index + 1));
  });

  test("a transaction that kills the application is dropped, and its batch is committed", async () => {
    const calls = {
      checkTx({ tx }) {
        if (text(tx) === "fatal") void node.replaceApp();
      },
    };
    const { node } = await loneValidator(calls);
    const txs = ["a", "b", "fatal", "c"].map(utf8);
    await node.site.connect(MempoolDefinition).submit({ txs, skipResults: true });
    const committed = () => node.app.requests("finalizeBlock").flatMap((it) => it.txs.map(text));
    await until(() => committed().includes("c"));
    expect(committed()).toEqual(["a", "b", "c"]);
    const drops = node.context.logs.filter(({ msg }) => msg.startsWith("dropped a transaction"));
    expect(drops.map(({ hash }) => hash)).toEqual([toHex(txHash(utf8("fatal")))]);
  });
});
