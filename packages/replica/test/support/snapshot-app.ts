import { baseApplication, finalizeResponse, queryResponse, txResult } from "@quorate/abci";
import { sha256, toHex, utf8 } from "@quorate/crypto";
import { ChunkResult, OfferResult } from "@quorate/proto/abci";

export const SNAPSHOT_EVERY = 10;
export const CHUNKS = 6;

function chunksOf(state) {
  const bytes = utf8(JSON.stringify(state));
  const size = Math.ceil(bytes.length / CHUNKS);
  return Array.from({ length: CHUNKS }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

/** Keeps a list of all transactions, in memory that outlives the node as an external one's would. */
export class SnapshotApp {
  state = { height: 0, txs: ["the list of all transactions so far"] };
  snapshots = new Map();
  /** The indexes of the chunks that it was given, in order. */
  applied = [];
  finalized = [];

  /** `changes(calls, app)` gives the calls to replace. */
  constructor(changes = () => ({})) {
    const calls = this.#calls();
    this.wrapApp = () => ({ ...calls, ...changes(calls, this) });
  }

  #calls() {
    const hashOf = (state) => sha256(utf8(JSON.stringify(state)));
    let [next, restoring] = [];
    return {
      ...baseApplication,
      info: () => ({
        ...baseApplication.info(),
        lastBlockHeight: this.state.height,
        lastBlockAppHash: hashOf(this.state),
      }),
      initChain: () => ({ ...baseApplication.initChain(), appHash: hashOf(this.state) }),
      query: () => queryResponse({ value: utf8(this.state.txs.slice(1).join()) }),
      extendVote: ({ height }) => ({ voteExtension: utf8(`at ${height}`) }),
      finalizeBlock: ({ height, txs }) => {
        this.finalized.push(height);
        next = { height, txs: [...this.state.txs, ...txs.map((tx) => `${Buffer.from(tx)}`)] };
        return finalizeResponse({ txResults: txs.map(() => txResult()), appHash: hashOf(next) });
      },
      commit: () => {
        this.state = next;
        if (next.height % SNAPSHOT_EVERY === 0) this.snapshots.set(next.height, chunksOf(next));
        return { retainHeight: 0 };
      },
      listSnapshots: () => ({
        snapshots: [...this.snapshots].map(([height, chunks]) => {
          const metadata = utf8(chunks.map((chunk) => toHex(sha256(chunk))).join());
          return { height, format: 1, chunks: CHUNKS, hash: sha256(metadata), metadata };
        }),
      }),
      loadSnapshotChunk: ({ height, chunk }) => ({ chunk: this.snapshots.get(height)[chunk] }),
      offerSnapshot: ({ snapshot }) => {
        restoring = { hashes: `${Buffer.from(snapshot.metadata)}`.split(","), chunks: new Map() };
        return { result: OfferResult.ACCEPT };
      },
      applySnapshotChunk: ({ index, chunk, sender }) => {
        this.applied.push(index);
        if (toHex(sha256(chunk)) !== restoring.hashes[index]) {
          return { result: ChunkResult.RETRY, refetchChunks: [index], rejectSenders: [sender] };
        }
        if (restoring.chunks.set(index, chunk).size === CHUNKS) {
          const inOrder = restoring.hashes.map((_, at) => restoring.chunks.get(at));
          this.state = JSON.parse(`${Buffer.concat(inOrder)}`);
        }
        return { result: ChunkResult.ACCEPT, refetchChunks: [], rejectSenders: [] };
      },
    };
  }
}
