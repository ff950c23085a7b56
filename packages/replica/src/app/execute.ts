import type { ExecutedBlock } from "../chain/executed-block.ts";
import { type ChainState, stateAfter, withoutRemoved } from "../chain/state.ts";
import type { ChainStore } from "../chain/store.ts";
import { type AppConnection, readAnswer } from "./connection.ts";
import type { Durability } from "./durability.ts";
import { finalizeRequest } from "./requests.ts";

interface Executors {
  readonly app: AppConnection;
  readonly store: ChainStore;
  readonly durability: Durability;
}

/**
 * Applies a decided block. The store is written between FinalizeBlock and Commit, so a crash leaves
 * the application level with it or behind it, and the handshake can replay the difference.
 */
export async function executeBlock(
  decision: Pick<ExecutedBlock, "sealed" | "commit" | "polkas">,
  before: ChainState,
  { app, store, durability }: Executors,
  mayWait: boolean,
): Promise<ChainState> {
  const { sealed } = decision;
  const request = finalizeRequest(sealed.block, sealed.id.hash, before.lastValidators);
  const answer = await app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
  const call = `FinalizeBlock at height ${before.height}`;
  const response = readAnswer(call, () => withoutRemoved(answer, store.removedValidators));
  const state = readAnswer(call, () => stateAfter(before, sealed, response));
  await durability.commit({ ...decision, response, state }, before, mayWait);
  return state;
}
