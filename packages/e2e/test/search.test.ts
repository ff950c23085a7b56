import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { quorate, waitLongerForCommits } from "./support/command.ts";
import { eventually, reach, rpc, txParams } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

test("a node's transactions stay searchable after a kill, a rollback and the loss of its index", async () => {
  const [node] = await writeTestnet(1);
  waitLongerForCommits(node.home);
  async function expectFound({ hash, height }) {
    const search = () => rpc(node.rpc, "tx_search", { query: "app.key = 'name'" });
    const running = node.start();
    await running.whileAlive(reach(node.rpc, Number(height)));
    expect(await eventually(search)).toMatchObject({ total_count: "1", txs: [{ hash, height }] });
    return running;
  }

  const first = node.start();
  await first.whileAlive(reach(node.rpc, 1));
  const committed = await rpc(node.rpc, "broadcast_tx_commit", txParams("name=ada"));
  // The index gathers blocks for a quarter of a second, so it seldom has this one yet.
  await first.stop("SIGKILL");
  const second = await expectFound(committed);
  const copy = tempDir();
  expect(await quorate("backup", "--home", node.home, "--out", copy)).toMatchObject({ code: 0 });
  expect(existsSync(join(copy, "data/index/data.mdb"))).toBe(true);
  await second.stop();

  expect(await quorate("rollback", "--home", node.home)).toMatchObject({ code: 0 });
  await (await expectFound(committed)).stop();
  rmSync(join(node.home, "data/index"), { recursive: true });
  await expectFound(committed);
});
