import { type Application, baseApplication, finalizeResponse, txResult } from "@quorate/abci";
import { concatBytes } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import { takingTurns } from "@quorate/runtime";
import { type PreparedState, type SnapshotSettings, StateTree } from "@quorate/state-tree";
import type { Change, KeyValueStore } from "@quorate/storage";
import { snapshotCalls } from "./snapshots.ts";
import { queryTree } from "./tree-query.ts";

const EQUALS_SIGN = 0x3d;
const MALFORMED_TX = 2;

/**
 * ICS-23 can prove neither an empty value nor the absence of its neighbours. So `KEY=` removes the
 * key from the tree, and stores this mark under `KEY=`, which no transaction can name as its key.
 */
const EMPTY_MARK = Uint8Array.of(EQUALS_SIGN);

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function refusal(splitAt: number): abci.TxResult {
  const fault = splitAt < 0 ? 'has no "="' : "has an empty key";
  return txResult({ code: MALFORMED_TX, log: `expected key=value, but the transaction ${fault}` });
}

function execute(tx: Uint8Array, writes: Change[]): abci.TxResult {
  const splitAt = tx.indexOf(EQUALS_SIGN);
  if (splitAt <= 0) return refusal(splitAt);
  const key = tx.subarray(0, splitAt);
  if (splitAt < tx.length - 1) writes.push({ key, value: tx.subarray(splitAt + 1) });
  else writes.push({ key, value: undefined }, { key: tx, value: EMPTY_MARK });
  const attributes = [{ key: "key", value: decoder.decode(key), index: true }];
  return txResult({ events: [{ type: "app", attributes }] });
}

/** Stores `key=value` transactions. The app hash is the root of its tree. */
export function createKvstore(store: KeyValueStore, snapshots?: SnapshotSettings): Application {
  const tree = new StateTree(store, snapshots);
  const inTurn = takingTurns();
  let finalized: PreparedState | undefined;
  return {
    ...baseApplication,
    ...snapshotCalls(tree, inTurn),
    info() {
      const { height: lastBlockHeight, hash: lastBlockAppHash } = tree.latest;
      return { data: "kvstore", version: "1", appVersion: 1n, lastBlockHeight, lastBlockAppHash };
    },
    async initChain() {
      await inTurn(() => tree.clear());
      return { consensusParams: undefined, validators: [], appHash: tree.latest.hash };
    },
    query: (request) =>
      queryTree(tree, request, (state) => !!state.get(concatBytes([request.data, EMPTY_MARK]))),
    checkTx({ tx }) {
      const splitAt = tx.indexOf(EQUALS_SIGN);
      return splitAt > 0 ? txResult({ gasWanted: 1n }) : refusal(splitAt);
    },
    finalizeBlock({ height, txs }) {
      const writes: Change[] = [];
      const txResults = txs.map((tx) => execute(tx, writes));
      finalized = tree.prepare(height, writes);
      return finalizeResponse({ txResults, appHash: finalized.hash });
    },
    async commit() {
      const block = finalized;
      finalized = undefined;
      if (block) await inTurn(block.commit);
      return { retainHeight: 0 };
    },
  };
}
