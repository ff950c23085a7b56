import * as abci from "@quorate/proto/abci";
import type { Application } from "./application.ts";

const NO_BYTES = new Uint8Array();

export function txResult(fields: Partial<abci.TxResult> = {}): abci.TxResult {
  return {
    code: 0,
    data: NO_BYTES,
    log: "",
    info: "",
    gasWanted: 0n,
    gasUsed: 0n,
    events: [],
    codespace: "",
    ...fields,
  };
}

export function queryResponse(fields: Partial<abci.ResponseQuery> = {}): abci.ResponseQuery {
  return { ...abci.ResponseQuery.decode(NO_BYTES), ...fields };
}

export function finalizeResponse(
  fields: Partial<abci.ResponseFinalizeBlock>,
): abci.ResponseFinalizeBlock {
  return { ...abci.ResponseFinalizeBlock.decode(NO_BYTES), ...fields };
}

function longestPrefixWithin(txs: readonly Uint8Array[], maxBytes: number): Uint8Array[] {
  let bytes = 0;
  return txs.filter((tx) => {
    bytes += tx.length;
    return bytes <= maxBytes;
  });
}

/** Accepts everything and keeps nothing. Spread it, and replace the calls that matter. */
export const baseApplication: Application = {
  info: () => abci.ResponseInfo.decode(NO_BYTES),
  query: () => queryResponse(),
  checkTx: () => txResult(),
  initChain: () => abci.ResponseInitChain.decode(NO_BYTES),
  prepareProposal: ({ txs, maxTxBytes }) => ({ txs: longestPrefixWithin(txs, maxTxBytes) }),
  processProposal: () => ({ status: abci.Verdict.ACCEPT }),
  extendVote: () => ({ voteExtension: NO_BYTES }),
  verifyVoteExtension: () => ({ status: abci.Verdict.ACCEPT }),
  finalizeBlock: ({ txs }) => finalizeResponse({ txResults: txs.map(() => txResult()) }),
  commit: () => ({ retainHeight: 0 }),
  listSnapshots: () => ({ snapshots: [] }),
  offerSnapshot: () => ({ result: abci.OfferResult.ABORT }),
  loadSnapshotChunk: () => ({ chunk: NO_BYTES }),
  applySnapshotChunk: () => ({
    result: abci.ChunkResult.ABORT,
    refetchChunks: [],
    rejectSenders: [],
  }),
};
