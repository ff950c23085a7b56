import { concatBytes } from "@quorate/crypto";
import { bytesKey, type Change, type KeyValueStore } from "@quorate/storage";

/** What `info` reports, and so where the replica resumes after a restart. */
export interface LastCommit {
  readonly lastBlockHeight: number;
  readonly lastBlockAppHash: Uint8Array;
}

const KEY = bytesKey("c");
const HEIGHT_BYTES = 8;

export function readLastCommit(store: KeyValueStore, firstHash: Uint8Array): LastCommit {
  const record = store.get(KEY);
  if (record === undefined) return { lastBlockHeight: 0, lastBlockAppHash: firstHash };
  return {
    lastBlockHeight: Number(new DataView(record.buffer, record.byteOffset).getBigUint64(0)),
    lastBlockAppHash: record.subarray(HEIGHT_BYTES),
  };
}

export function lastCommitChange(height: number, appHash: Uint8Array): Change {
  const heightBytes = new Uint8Array(HEIGHT_BYTES);
  new DataView(heightBytes.buffer).setBigUint64(0, BigInt(height));
  return { key: KEY, value: concatBytes([heightBytes, appHash]) };
}
