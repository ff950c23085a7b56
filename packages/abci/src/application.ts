import type * as abci from "@quorate/proto/abci";

type Answer<Response> = Response | Promise<Response>;

/**
 * ABCI 2.0. The replica makes one consensus call at a time, and never runs `checkTx` during
 * `commit`. `info` and `query` may come at any time, and read committed state.
 */
export interface Application {
  info(request: abci.RequestInfo): Answer<abci.ResponseInfo>;
  query(request: abci.RequestQuery): Answer<abci.ResponseQuery>;

  checkTx(request: abci.RequestCheckTx): Answer<abci.TxResult>;

  initChain(request: abci.RequestInitChain): Answer<abci.ResponseInitChain>;
  prepareProposal(request: abci.RequestPrepareProposal): Answer<abci.ResponsePrepareProposal>;
  processProposal(request: abci.RequestProcessProposal): Answer<abci.ResponseProcessProposal>;
  extendVote(request: abci.RequestExtendVote): Answer<abci.ResponseExtendVote>;
  verifyVoteExtension(
    request: abci.RequestVerifyVoteExtension,
  ): Answer<abci.ResponseVerifyVoteExtension>;
  /** Must store nothing: after a crash, the same block is finalized again. */
  finalizeBlock(request: abci.RequestFinalizeBlock): Answer<abci.ResponseFinalizeBlock>;
  /** Stores the finalized block's changes. */
  commit(): Answer<abci.ResponseCommit>;

  listSnapshots(): Answer<abci.ResponseListSnapshots>;
  offerSnapshot(request: abci.RequestOfferSnapshot): Answer<abci.ResponseOfferSnapshot>;
  loadSnapshotChunk(request: abci.RequestLoadSnapshotChunk): Answer<abci.ResponseLoadSnapshotChunk>;
  applySnapshotChunk(
    request: abci.RequestApplySnapshotChunk,
  ): Answer<abci.ResponseApplySnapshotChunk>;
}
