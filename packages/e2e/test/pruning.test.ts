import { statSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@quorate/runtime";
import { expect, test } from "vitest";
import { edit } from "./support/command.ts";
import { configure } from "./support/newcomer.ts";
import { reach, rpc, txParams } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

const TX_BYTES = 100_000;
const BLOCKS = 300;

test("with a retain height and steady load, the chain's file stays far below what has passed through it", async () => {
  const [node] = await writeTestnet(1, 0, "--app", "noop");
  edit(node.genesis, /"max_age_num_blocks": "\d+"/, '"max_age_num_blocks": "5"');
  edit(node.genesis, /"max_age_duration": "\d+"/, '"max_age_duration": "1"');
  const { consensus, storage, rpc: gateway } = loadConfig(node.home);
  const changes = {
    // At this pace, however fast the machine, at most 80 released blocks wait to be pruned.
    consensus: { ...consensus, timeoutCommitMs: 50 },
    storage: { ...storage, retainBlocks: 5 },
    rpc: { ...gateway, timeoutBroadcastTxCommitMs: 100_000 },
  };
  configure(node.home, {}, changes);
  await node.start().whileAlive(reach(node.rpc, 1));
  for (let count = 0; count < BLOCKS; count++) {
    await rpc(node.rpc, "broadcast_tx_commit", txParams(`${count}`.padEnd(TX_BYTES, ".")));
  }
  const { size } = statSync(join(node.home, "data/chain/data.mdb"));
  expect(size).toBeLessThan((BLOCKS * TX_BYTES) / 2);
  await expect(rpc(node.rpc, "commit", { height: "1" })).rejects.toThrow(/lowest height is \d+/);
});
