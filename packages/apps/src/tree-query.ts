import { queryResponse } from "@quorate/abci";
import { NO_BYTES } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import { RECENT_HEIGHTS, type StateTree, type TreeView } from "@quorate/state-tree";

const NO_SUCH_HEIGHT = 3;

/** Answers a query whose `data` is a key of the tree. */
export function queryTree(
  tree: StateTree,
  { data: key, height, prove }: abci.RequestQuery,
  existsWithoutValue: (state: TreeView) => boolean = () => false,
): abci.ResponseQuery {
  const state = height === 0 ? tree.latest : tree.at(height);
  if (state === undefined) {
    const latest = tree.latest.height;
    const kept = `the latest is ${latest}, and at most ${RECENT_HEIGHTS} are kept`;
    const log = `there is no state for height ${height}: ${kept}`;
    return queryResponse({ key, height: latest, code: NO_SUCH_HEIGHT, log });
  }
  const value = state.get(key);
  return queryResponse({
    key,
    height: state.height,
    value: value ?? NO_BYTES,
    log: value !== undefined || existsWithoutValue(state) ? "exists" : "does not exist",
    proofOps: prove ? { ops: [state.prove(key)] } : undefined,
  });
}
