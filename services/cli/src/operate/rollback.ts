import { INDEX_PATH, IndexStore } from "@quorate/chain-index";
import { toHex } from "@quorate/crypto";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, planRollback } from "@quorate/replica";
import { lockHome, readGenesis, UserError } from "@quorate/runtime";
import { type Disk, hasStore, removeStore } from "@quorate/storage";
import { printResult } from "../output.ts";
import { canReachStart } from "../recover/kept-home.ts";
import { type HomeFlags, hasExternalApplication, openHome } from "./home.ts";
import { APPLICATION_STORES, plainly } from "./stores.ts";

/** A gateway compares only its latest block, which several rollbacks in a row may leave the same. */
async function truncateIndex(disk: Disk, height: number): Promise<void> {
  if (!hasStore(disk.locate(INDEX_PATH))) return;
  const index = await IndexStore.open(disk);
  await index.truncate(height).finally(() => index.close());
}

export async function rollback(flags: HomeFlags): Promise<void> {
  const home = openHome(flags.home);
  const { disk } = home;
  lockHome(home.home, "rollback");
  const genesis = await readGenesis(home);
  const noBlock = new UserError(`${home.home} has no block to roll back`);
  if (!hasStore(disk.locate(CHAIN_STORE_PATH))) throw noBlock;
  const store = await disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION).catch(plainly);
  try {
    const plan = planRollback(store, genesis.initialHeight);
    if (!plan) throw noBlock;
    const { height, undone, changes } = plan;
    const folders = APPLICATION_STORES.map(disk.locate);
    const canReplay = plan.hasAllBlocks && (await canReachStart(disk, genesis, 0));
    if (!canReplay && folders.some(hasStore)) {
      throw new UserError(
        "a built-in application is rolled back by replaying the whole chain, and this node lacks " +
          "the early blocks; use unsafe-reset-all --keep-signing-record, and sync it afresh",
      );
    }
    await truncateIndex(disk, height).catch(plainly);
    // Before the chain, so that an interruption never leaves an application ahead of the chain.
    const removed: string[] = [];
    for (const folder of folders) {
      if (await removeStore(folder)) removed.push(folder);
    }
    await store.write(changes).catch(plainly);

    const appHash = toHex(undone.appHash);
    const lines = [
      `Rolled back to height ${height}, with the application hash "${appHash}".`,
      ...removed.map((folder) => `Deleted ${folder}; the next start replays the chain to it.`),
      ...(hasExternalApplication(home)
        ? [`Before the next start, take the application back to height ${height} or lower.`]
        : []),
      "The signing record and the write-ahead log are untouched.",
      `The next start executes block ${undone.height} again.`,
    ];
    printResult(flags, { height, appHash, removed }, lines.join("\n"));
  } finally {
    await store.close();
  }
}
