import { equalBytes, toHex } from "@quorate/crypto";
import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import { UserError } from "@quorate/runtime";
import { decodeBlock, resultsHash } from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import type { AppConnection } from "./connection.ts";
import { finalizeRequest } from "./requests.ts";

export function expectHash(
  name: string,
  height: number,
  found: Uint8Array,
  stored: Uint8Array,
): void {
  if (equalBytes(found, stored)) return;
  throw new UserError(
    `the ${name} at height ${height} is "${toHex(found)}", but the stored chain has ` +
      `"${toHex(stored)}": is this the application, and the version of it, that made the chain?`,
  );
}

/** Gives the application's hash after the block. */
export async function replayBlock(
  height: number,
  app: AppConnection,
  store: ChainReader,
): Promise<Uint8Array> {
  const { blockId } = store.meta(height);
  const block = decodeBlock(store.blockBytes(height, blockId));
  const signers = height > store.initialHeight ? store.membersAt(height - 1) : undefined;
  const request = finalizeRequest(block, blockId.hash, signers);
  const { appHash, txResults } = await app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
  const stored = ResponseFinalizeBlock.decode(store.resultsBytes(height));
  expectHash("application hash", height, appHash, stored.appHash);
  expectHash("results hash", height, resultsHash(txResults), resultsHash(stored.txResults));
  await app.commit(height);
  return appHash;
}
