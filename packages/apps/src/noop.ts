import { type Application, baseApplication } from "@quorate/abci";
import { NO_BYTES } from "@quorate/crypto";
import type { Change, KeyValueStore } from "@quorate/storage";
import { lastCommitChange, readLastCommit } from "./last-commit.ts";

/** Accepts everything. It keeps only its height, so that a restart replays no block. */
export function createNoop(store: KeyValueStore): Application {
  let finalized: Change[] = [];
  return {
    ...baseApplication,
    info: () => ({
      data: "noop",
      version: "1",
      appVersion: 0n,
      ...readLastCommit(store, NO_BYTES),
    }),
    finalizeBlock(request) {
      finalized = [lastCommitChange(request.height, NO_BYTES)];
      return baseApplication.finalizeBlock(request);
    },
    async commit() {
      await store.write(finalized.splice(0));
      return { retainHeight: 0 };
    },
  };
}
