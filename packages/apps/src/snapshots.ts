import type { Application } from "@quorate/abci";
import { equalBytes, HASH_BYTES, NO_BYTES } from "@quorate/crypto";
import { ChunkResult, OfferResult } from "@quorate/proto/abci";
import type { InTurn } from "@quorate/runtime";
import type { StateTree } from "@quorate/state-tree";

const FORMAT = 1;

type SnapshotCalls = Pick<
  Application,
  "listSnapshots" | "loadSnapshotChunk" | "offerSnapshot" | "applySnapshotChunk"
>;

const CHUNK_RESULTS = {
  applied: ChunkResult.ACCEPT,
  "bad-chunk": ChunkResult.RETRY,
  "wrong-chunk-count": ChunkResult.REJECT_SNAPSHOT,
  // As when the application has restarted since the offer.
  "out-of-turn": ChunkResult.RETRY_SNAPSHOT,
} as const;

/** A snapshot's hash is the app hash, and each chunk is checked against it. */
export function snapshotCalls(tree: StateTree, inTurn: InTurn): SnapshotCalls {
  return {
    listSnapshots: () => ({
      snapshots: tree.snapshots().map((each) => ({ ...each, format: FORMAT, metadata: NO_BYTES })),
    }),
    loadSnapshotChunk: ({ height, format, chunk }) => ({
      chunk: (format === FORMAT && tree.chunk(height, chunk)) || NO_BYTES,
    }),
    async offerSnapshot({ snapshot, appHash }) {
      if (snapshot === undefined) return { result: OfferResult.REJECT };
      if (snapshot.format !== FORMAT) return { result: OfferResult.REJECT_FORMAT };
      const { height, chunks, hash } = snapshot;
      const isTrusted = hash.length === HASH_BYTES && equalBytes(hash, appHash);
      if (!isTrusted || height < 1 || chunks < 1) return { result: OfferResult.REJECT };
      await inTurn(() => tree.beginRestore({ height, chunks, hash }));
      return { result: OfferResult.ACCEPT };
    },
    async applySnapshotChunk({ index, chunk, sender }) {
      const outcome = await inTurn(() => tree.applyChunk(index, chunk));
      const isBad = outcome === "bad-chunk";
      return {
        result: CHUNK_RESULTS[outcome],
        refetchChunks: isBad ? [index] : [],
        rejectSenders: isBad && sender !== "" ? [sender] : [],
      };
    },
  };
}
