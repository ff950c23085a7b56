import type { Commit } from "@quorate/types";
import type { SealedBlock } from "../chain/sealed-block.ts";
import { type ChainState, stateAfter } from "../chain/state.ts";
import { type AppConnection, readAnswer } from "./connection.ts";
import type { Durability } from "./durability.ts";
import { finalizeRequest } from "./requests.ts";

/**
 * Applies a decided block. The store is written between FinalizeBlock and Commit, so a crash leaves
 * the application level with it or behind it, and the handshake can replay the difference.
 */
export async function executeBlock(
  sealed: SealedBlock,
  commit: Commit,
  before: ChainState,
  { app, durability }: { readonly app: AppConnection; readonly durability: Durability },
  mayWait: boolean,
): Promise<ChainState> {
  const request = finalizeRequest(sealed.block, sealed.id.hash, before.lastValidators);
  const response = await app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
  const state = readAnswer(`FinalizeBlock at height ${before.height}`, () =>
    stateAfter(before, sealed, response),
  );
  await durability.commit({ sealed, commit, response, state }, before, mayWait);
  return state;
}
