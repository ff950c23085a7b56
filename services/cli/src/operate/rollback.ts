import { toHex } from "@quorate/crypto";
import {
  CHAIN_FORMAT_VERSION,
  CHAIN_STORE_PATH,
  lastLoggedHeight,
  planRollback,
} from "@quorate/replica";
import { lockHome, readGenesis, UserError } from "@quorate/runtime";
import { hasStore, removeStore } from "@quorate/storage";
import {
  type Home,
  type HomeFlags,
  hasExternalApplication,
  openHome,
  printResult,
} from "./home.ts";
import { APPLICATION_STORES, plainly, signedHeight } from "./stores.ts";

export interface RollbackFlags extends HomeFlags {
  readonly force?: boolean;
}

/** Alone, a validator can decide a height again only from its log, and only if it got no further. */
async function requireWayBack(home: Home, undoneHeight: number): Promise<void> {
  if (home.config.p2p.persistentPeers.length > 0) return;
  const signed = (await signedHeight(home)) ?? 0;
  const logged = await lastLoggedHeight(home.disk);
  if (Math.max(signed, logged) < undoneHeight) return;
  if (logged === undoneHeight && signed <= undoneHeight) return;
  throw new UserError(
    `this validator has left height ${undoneHeight} behind, so it could get that block back only ` +
      "from a peer, and p2p.persistent_peers names none; if a peer has the block, add --force",
  );
}

export async function rollback(flags: RollbackFlags): Promise<void> {
  const home = openHome(flags.home);
  const { disk } = home;
  lockHome(home.home, "rollback");
  const { initialHeight } = await readGenesis(home);
  const noBlock = new UserError(`${home.home} has no block to roll back`);
  if (!hasStore(disk.locate(CHAIN_STORE_PATH))) throw noBlock;
  const store = await disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION).catch(plainly);
  try {
    const plan = planRollback(store, initialHeight);
    if (!plan) throw noBlock;
    const { height, undone, changes } = plan;
    if (!flags.force) await requireWayBack(home, undone.height);
    // First, so that an interruption never leaves an application ahead of the chain.
    const removed: string[] = [];
    for (const folder of APPLICATION_STORES.map(disk.locate)) {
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
      `Leave block ${undone.height} on at least one peer, from which this node can fetch it again.`,
    ];
    printResult(flags, { height, appHash, removed }, lines.join("\n"));
  } finally {
    await store.close();
  }
}
