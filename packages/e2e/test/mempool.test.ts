import { createHash } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edit } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { eventually, reach, read, rpc, txParams } from "./support/rpc.ts";

const hashOf = (tx) => createHash("sha256").update(tx).digest();
const hexOf = (tx) => hashOf(tx).toString("hex").toUpperCase();
const statusOf = (url, tx) => rpc(url, "tx_status", { hash: hashOf(tx).toString("base64") });

test("what a killed node acknowledged is committed once, or reported as dropped", async () => {
  const home = await initHome();
  // The chain gets its first block, and then stands still.
  await (await startNode(home)).node.stop();
  const set = (line, text) => edit(join(home, "config/config.toml"), line, text);
  set(/^timeout_commit = .*/m, 'timeout_commit = "1h"');
  set("[rpc]", '[rpc]\nunsafe = true\ntimeout_broadcast_tx_commit = "3s"');
  const first = await startNode(home);
  await rpc(first.url, "broadcast_tx_sync", txParams("flushed=1"));
  expect(await rpc(first.url, "unsafe_flush_mempool")).toEqual({});
  expect(await rpc(first.url, "check_tx", txParams("tried=1"))).toMatchObject({ code: 0 });
  await expect(rpc(first.url, "broadcast_tx_commit", txParams("late=1"))).rejects.toThrow(
    new RegExp(`timed out .* tx ${hexOf("late=1")}`),
  );
  expect(await statusOf(first.url, "late=1")).toEqual({ hash: hexOf("late=1"), status: "pending" });
  await rpc(first.url, "broadcast_tx_sync", txParams("sync=1"));
  expect((await rpc(first.url, "unconfirmed_txs")).txs.map(atob)).toEqual(["late=1", "sync=1"]);
  await rpc(first.url, "broadcast_tx_async", txParams("async=1"));
  await first.node.stop("SIGKILL");

  set(/^timeout_commit = .*/m, 'timeout_commit = "100ms"');
  const second = await startNode(home);
  await eventually(async () => (await statusOf(second.url, "async=1")).status === "committed");
  const late = await statusOf(second.url, "late=1");
  expect(late).toMatchObject({ status: "committed", index: 0, code: 0 });
  expect(await read(second.url, "sync")).toBe("1");
  await second.node.stop("SIGKILL");

  const { url } = await startNode(home);
  const { latest_block_height: tip } = (await rpc(url, "status")).sync_info;
  const last = Number(tip) + 3;
  await reach(url, last);
  const txs = [];
  for (let height = 1; height <= last; height++) {
    txs.push(...(await rpc(url, "block", { height: String(height) })).block.data.txs);
  }
  expect(txs.map(atob)).toEqual(["late=1", "sync=1", "async=1"]);
  expect(await statusOf(url, "flushed=1")).toMatchObject({
    status: "dropped",
    reason: "the operator flushed the mempool",
  });
  expect((await statusOf(url, "tried=1")).status).toBe("unknown");
});
