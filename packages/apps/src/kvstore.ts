import {
  type Application,
  baseApplication,
  finalizeResponse,
  queryResponse,
  txResult,
} from "@quorate/abci";
import { concatBytes, HASH_BYTES, NO_BYTES, sha256 } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import type { KeyValueStore } from "@quorate/storage";
import { changesFor, readValue, type Write } from "./kvstore-state.ts";
import { lastCommitChange, readLastCommit } from "./last-commit.ts";

const EQUALS_SIGN = 0x3d;
const FIRST_APP_HASH = new Uint8Array(HASH_BYTES);

const CODE = { malformedTx: 2, noSuchHeight: 3, noProofs: 4 } as const;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function refusal(splitAt: number): abci.TxResult {
  const fault = splitAt < 0 ? 'has no "="' : "has an empty key";
  return txResult({
    code: CODE.malformedTx,
    log: `expected key=value, but the transaction ${fault}`,
  });
}

function writeEvent(key: Uint8Array): abci.Event {
  return { type: "app", attributes: [{ key: "key", value: decoder.decode(key), index: true }] };
}

interface ExecutedBlock {
  readonly height: number;
  readonly writes: readonly Write[];
  readonly appHash: Uint8Array;
}

function execute(
  { txs, height }: abci.RequestFinalizeBlock,
  previousHash: Uint8Array,
): { block: ExecutedBlock; txResults: abci.TxResult[] } {
  const writes: Write[] = [];
  const chained = [previousHash];
  const txResults = txs.map((tx) => {
    const splitAt = tx.indexOf(EQUALS_SIGN);
    if (splitAt <= 0) return refusal(splitAt);
    const key = tx.subarray(0, splitAt);
    writes.push({ key, value: tx.subarray(splitAt + 1) });
    chained.push(sha256(tx));
    return txResult({ events: [writeEvent(key)] });
  });
  const appHash = writes.length === 0 ? previousHash : sha256(concatBytes(chained));
  return { block: { height, writes, appHash }, txResults };
}

function query(store: KeyValueStore, request: abci.RequestQuery): abci.ResponseQuery {
  // Read from the store, so that the height fits the value even while a commit is landing.
  const height = readLastCommit(store, FIRST_APP_HASH).lastBlockHeight;
  const key = request.data;
  if (request.prove) {
    return queryResponse({ key, height, code: CODE.noProofs, log: "kvstore gives no proofs" });
  }
  if (request.height !== 0 && request.height !== height) {
    const log = `kvstore keeps only its latest height, ${height}, not ${request.height}`;
    return queryResponse({ key, height, code: CODE.noSuchHeight, log });
  }
  const value = readValue(store, key);
  const log = value === undefined ? "does not exist" : "exists";
  return queryResponse({ key, height, value: value ?? NO_BYTES, log });
}

/**
 * Stores `key=value` transactions. A block's app hash is the SHA-256 of the previous one followed
 * by the SHA-256 of each accepted transaction, or the previous one if there is none.
 */
export function createKvstore(store: KeyValueStore): Application {
  let finalized: ExecutedBlock | undefined;
  return {
    ...baseApplication,
    info: () => ({
      data: "kvstore",
      version: "1",
      appVersion: 1n,
      ...readLastCommit(store, FIRST_APP_HASH),
    }),
    initChain: () => ({ consensusParams: undefined, validators: [], appHash: FIRST_APP_HASH }),
    query: (request) => query(store, request),
    checkTx({ tx }) {
      const splitAt = tx.indexOf(EQUALS_SIGN);
      return splitAt > 0 ? txResult({ gasWanted: 1n }) : refusal(splitAt);
    },
    finalizeBlock(request) {
      const { lastBlockAppHash } = readLastCommit(store, FIRST_APP_HASH);
      const { block, txResults } = execute(request, lastBlockAppHash);
      finalized = block;
      return finalizeResponse({ txResults, appHash: block.appHash });
    },
    async commit() {
      if (finalized !== undefined) {
        const { height, writes, appHash } = finalized;
        finalized = undefined;
        await store.write([
          lastCommitChange(height, appHash),
          ...changesFor(store, height, writes),
        ]);
      }
      return { retainHeight: 0 };
    },
  };
}
