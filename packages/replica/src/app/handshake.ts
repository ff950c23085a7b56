import { equalBytes, merkleRoot, utf8 } from "@quorate/crypto";
import { RequestInitChain } from "@quorate/proto/abci";
import { type Logger, UserError } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import type { Genesis } from "@quorate/types";
import { type ChainState, genesisState, recoveredState } from "../chain/state.ts";
import type { ChainStore } from "../chain/store.ts";
import { reachCommonState, stillOnBranch } from "./common-state.ts";
import { type AppConnection, readAnswer } from "./connection.ts";
import { expectHash, replayBlock } from "./replay.ts";
import { initChainRequest } from "./requests.ts";

interface Parties {
  readonly app: AppConnection;
  readonly store: ChainStore;
  readonly disk: Disk;
  readonly logger: Logger;
}

/** Covers the genesis's meaning, not its layout, so the file may be formatted anew. */
export function hashGenesis(genesis: Genesis): Uint8Array {
  const request = { ...initChainRequest(genesis), appStateBytes: new Uint8Array() };
  const leaves = [RequestInitChain.encode(request).finish(), genesis.appHash];
  if (!genesis.recovery) return merkleRoot(leaves);
  const { previousChainId, appVersion, removed } = genesis.recovery;
  return merkleRoot([...leaves, utf8(previousChainId), utf8(`${appVersion}`), ...removed]);
}

function otherGenesis({ recovery }: Genesis): UserError {
  const advice = ": to restart after a fork, put the old file back and run `quorate recover apply`";
  return new UserError(
    `the genesis file is not the one that the stored chain began with${recovery ? advice : ""}`,
  );
}

/** Brings the application level with the stored chain, from genesis if need be. */
export async function shakeHands(genesis: Genesis, parties: Parties): Promise<ChainState> {
  const { app, store, logger } = parties;
  const { recovery } = genesis;
  const stored = store.loadState();
  const genesisHash = hashGenesis(genesis);
  if (stored && !equalBytes(store.genesisHash() ?? genesisHash, genesisHash)) {
    throw otherGenesis(genesis);
  }

  const info = await app.info();
  const [appHeight, storedHeight] = [info.lastBlockHeight, stored?.lastHeight ?? 0];
  const isBeforeStart = recovery ? appHeight < store.initialHeight : appHeight === 0;
  if (!isBeforeStart && (appHeight > storedHeight || appHeight < store.initialHeight)) {
    if (recovery) throw stillOnBranch(genesis, appHeight);
    throw new UserError(
      `the application is at height ${appHeight}, which the stored chain (now at ` +
        `${storedHeight}) does not have: restore the chain's data, or reset the application`,
    );
  }
  app.height = appHeight;

  const begin = async (): Promise<ChainState> => {
    if (recovery) {
      await reachCommonState(genesis, recovery, info.lastBlockAppHash, parties);
      // The mempool knows a chain without blocks as being at height zero.
      app.height = 0;
      return recoveredState(genesis, recovery);
    }
    const response = await app.initChain(genesis);
    return readAnswer("InitChain", () => genesisState(genesis, response, info.appVersion));
  };
  if (!stored) {
    const state = await begin();
    await store.saveGenesis(state, genesisHash);
    return state;
  }

  const firstMissing = isBeforeStart ? store.initialHeight : appHeight + 1;
  if (firstMissing < store.firstBlock) {
    throw new UserError(
      `the application is at height ${appHeight}, but the lowest stored block is ` +
        `${store.firstBlock}: restore the application's data, or reset the node and sync it afresh`,
    );
  }
  const appHash = isBeforeStart ? (await begin()).appHash : info.lastBlockAppHash;
  const expected = firstMissing > storedHeight ? stored : store.meta(firstMissing).header;
  expectHash("application hash", appHeight, appHash, expected.appHash);
  if (firstMissing <= storedHeight) {
    logger.info({ from: firstMissing, to: storedHeight }, "replaying blocks to the application");
  }
  for (let height = firstMissing; height <= storedHeight; height++) {
    await replayBlock(height, app, store);
  }
  return stored;
}
