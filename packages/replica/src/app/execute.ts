import { type ChainState, stateAfter } from "../chain/state.ts";
import type { ExecutedBlock } from "../chain/store.ts";
import { type AppConnection, readAnswer } from "./connection.ts";
import type { Durability } from "./durability.ts";
import { finalizeRequest } from "./requests.ts";

/**
 * Applies a decided block. The store is written between FinalizeBlock and Commit, so a crash leaves
 * the application level with it or behind it, and the handshake can replay the difference.
 */
export async function executeBlock(
  decision: Pick<ExecutedBlock, "sealed" | "commit" | "polkas">,
  before: ChainState,
  { app, durability }: { readonly app: AppConnection; readonly durability: Durability },
  mayWait: boolean,
): Promise<ChainState> {
  const { sealed } = decision;
  const request = finalizeRequest(sealed.block, sealed.id.hash, before.lastValidators);
  const response = await app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
  const state = readAnswer(`FinalizeBlock at height ${before.height}`, () =>
    stateAfter(before, sealed, response),
  );
  await durability.commit({ ...decision, response, state }, before, mayWait);
  return state;
}
