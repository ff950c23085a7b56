import { equalBytes, merkleRoot, toHex } from "@quorate/crypto";
import { RequestInitChain, ResponseFinalizeBlock } from "@quorate/proto/abci";
import { type Logger, UserError } from "@quorate/runtime";
import { decodeBlock, type Genesis, resultsHash } from "@quorate/types";
import { type ChainState, genesisState } from "../chain/state.ts";
import type { ChainStore } from "../chain/store.ts";
import { type AppConnection, readAnswer } from "./connection.ts";
import { finalizeRequest, INFO_REQUEST, initChainRequest } from "./requests.ts";

interface Parties {
  readonly app: AppConnection;
  readonly store: ChainStore;
  readonly logger: Logger;
}

/** Covers the genesis's meaning, not its layout, so the file may be formatted anew. */
export function hashGenesis(genesis: Genesis): Uint8Array {
  const request = { ...initChainRequest(genesis), appStateBytes: new Uint8Array() };
  return merkleRoot([RequestInitChain.encode(request).finish(), genesis.appHash]);
}

function expectHash(name: string, height: number, found: Uint8Array, stored: Uint8Array): void {
  if (equalBytes(found, stored)) return;
  throw new UserError(
    `the ${name} at height ${height} is "${toHex(found)}", but the stored chain has ` +
      `"${toHex(stored)}": is this the application, and the version of it, that made the chain?`,
  );
}

async function replayBlock(height: number, { app, store }: Parties): Promise<void> {
  const { blockId } = store.meta(height);
  const block = decodeBlock(store.blockBytes(height, blockId));
  const signers = height > store.initialHeight ? store.membersAt(height - 1) : undefined;
  const request = finalizeRequest(block, blockId.hash, signers);
  const { appHash, txResults } = await app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
  const stored = ResponseFinalizeBlock.decode(store.resultsBytes(height));
  expectHash("application hash", height, appHash, stored.appHash);
  expectHash("results hash", height, resultsHash(txResults), resultsHash(stored.txResults));
  await app.commit(height);
}

/** Brings the application level with the stored chain, from genesis if need be. */
export async function shakeHands(genesis: Genesis, parties: Parties): Promise<ChainState> {
  const { app, store, logger } = parties;
  const stored = store.loadState();
  const genesisHash = hashGenesis(genesis);
  if (stored && !equalBytes(store.genesisHash() ?? genesisHash, genesisHash)) {
    throw new UserError("the genesis file is not the one that the stored chain began with");
  }

  const info = await app.call("Info", (it) => it.info(INFO_REQUEST));
  const [appHeight, storedHeight] = [info.lastBlockHeight, stored?.lastHeight ?? 0];
  if (appHeight > storedHeight || (appHeight !== 0 && appHeight < store.initialHeight)) {
    throw new UserError(
      `the application is at height ${appHeight}, which the stored chain (now at ` +
        `${storedHeight}) does not have: restore the chain's data, or reset the application`,
    );
  }
  app.height = appHeight;

  const initChain = async (): Promise<ChainState> => {
    const response = await app.call("InitChain", (it) => it.initChain(initChainRequest(genesis)));
    return readAnswer("InitChain", () => genesisState(genesis, response, info.appVersion));
  };
  if (!stored) {
    const state = await initChain();
    await store.saveGenesis(state, genesisHash);
    return state;
  }

  const firstMissing = appHeight === 0 ? store.initialHeight : appHeight + 1;
  if (firstMissing < store.firstBlock) {
    throw new UserError(
      `the application is at height ${appHeight}, but the lowest stored block is ` +
        `${store.firstBlock}: restore the application's data, or reset the node and sync it afresh`,
    );
  }
  const appHash = appHeight === 0 ? (await initChain()).appHash : info.lastBlockAppHash;
  const expected = firstMissing > storedHeight ? stored : store.meta(firstMissing).header;
  expectHash("application hash", appHeight, appHash, expected.appHash);
  if (firstMissing <= storedHeight) {
    logger.info({ from: firstMissing, to: storedHeight }, "replaying blocks to the application");
  }
  for (let height = firstMissing; height <= storedHeight; height++) {
    await replayBlock(height, parties);
  }
  return stored;
}
