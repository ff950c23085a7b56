import { type Application, baseApplication, finalizeResponse, txResult } from "@quorate/abci";
import { HASH_BYTES } from "@quorate/crypto";
import type { Change, KeyValueStore } from "@quorate/storage";
import { lastCommitChange, readLastCommit } from "./last-commit.ts";

/** Never changes. It is not empty, because cosmjs cannot read the status of a chain without one. */
const APP_HASH = new Uint8Array(HASH_BYTES);

export async function copyNoop(
  from: KeyValueStore,
  to: KeyValueStore,
  atMost: number,
): Promise<number> {
  const height = Math.min(readLastCommit(from, APP_HASH).lastBlockHeight, atMost);
  await to.write([lastCommitChange(height, APP_HASH)]);
  return height;
}

/** Accepts everything. It keeps only its height, so that a restart replays no block. */
export function createNoop(store: KeyValueStore): Application {
  let finalized: Change[] = [];
  return {
    ...baseApplication,
    info: () => ({
      data: "noop",
      version: "1",
      appVersion: 0n,
      ...readLastCommit(store, APP_HASH),
    }),
    initChain: () => ({ consensusParams: undefined, validators: [], appHash: APP_HASH }),
    finalizeBlock(request) {
      finalized = [lastCommitChange(request.height, APP_HASH)];
      return finalizeResponse({ txResults: request.txs.map(() => txResult()), appHash: APP_HASH });
    },
    async commit() {
      await store.write(finalized.splice(0));
      return { retainHeight: 0 };
    },
  };
}
