import {
  type Application,
  baseApplication as base,
  finalizeResponse,
  txResult,
} from "@quorate/abci";
import { copyBytes } from "@quorate/crypto";
import * as abci from "@quorate/proto/abci";
import type * as api from "./api.d.ts";

type Loose<Fields> = {
  [Key in keyof Fields]?: Key extends "consensusParams" ? Partial<Fields[Key]> : Fields[Key];
};
type Gives<Fields> = Loose<Fields> | Promise<Loose<Fields>> | void | Promise<void>;

function filled<Fields extends object>(defaults: Fields, given: unknown): Fields {
  const fields = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(fields) };
}

/** Takes from the base application whatever the author's call, if there is one, leaves out. */
function over<Request, Fields extends object>(
  fallback: (request: Request) => Fields | Promise<Fields>,
  call: ((request: NoInfer<Request>) => NoInfer<Gives<Fields>>) | undefined,
): (request: Request) => Fields | Promise<Fields> {
  if (call === undefined) return fallback;
  return async (request) => filled(await fallback(request), await call(request));
}

/** A missing verdict stays unknown, and so is an error: it must never pass for acceptance. */
function noVerdict(): { status: abci.Verdict } {
  return { status: abci.Verdict.UNKNOWN };
}

/** The node hashes each transaction once and shares its bytes, so an author's code gets copies. */
export function withOwnTxs(app: Application): Application {
  const own = <Request extends { txs: Uint8Array[] }>(request: Request): Request => ({
    ...request,
    txs: request.txs.map(copyBytes),
  });
  return {
    ...app,
    checkTx: (request) => app.checkTx({ ...request, tx: copyBytes(request.tx) }),
    prepareProposal: (request) => app.prepareProposal(own(request)),
    processProposal: (request) => app.processProposal(own(request)),
    finalizeBlock: (request) => app.finalizeBlock(own(request)),
  };
}

/** The whole interface, from the part that an author has written. */
export function completeApplication(app: api.Application): Application {
  const judge = app.processProposal?.bind(app);
  const verify = app.verifyVoteExtension?.bind(app);
  return {
    info: over(base.info, app.info?.bind(app)),
    query: over(base.query, app.query?.bind(app)),
    checkTx: over(base.checkTx, app.checkTx?.bind(app)),
    initChain: over(base.initChain, app.initChain?.bind(app)),
    prepareProposal: over(base.prepareProposal, app.prepareProposal?.bind(app)),
    processProposal: over(judge ? noVerdict : base.processProposal, judge),
    extendVote: over(base.extendVote, app.extendVote?.bind(app)),
    verifyVoteExtension: over(verify ? noVerdict : base.verifyVoteExtension, verify),
    async finalizeBlock(request) {
      const given = await app.finalizeBlock?.(request);
      const txResults = given?.txResults ?? request.txs.map(() => ({}));
      return {
        ...filled(finalizeResponse({}), given),
        txResults: txResults.map((result) => filled(txResult(), result)),
      };
    },
    commit: over<void, abci.ResponseCommit>(base.commit, app.commit?.bind(app)),
    listSnapshots: over<void, abci.ResponseListSnapshots>(
      base.listSnapshots,
      app.listSnapshots?.bind(app),
    ),
    offerSnapshot: over(base.offerSnapshot, app.offerSnapshot?.bind(app)),
    loadSnapshotChunk: over(base.loadSnapshotChunk, app.loadSnapshotChunk?.bind(app)),
    applySnapshotChunk: over(base.applySnapshotChunk, app.applySnapshotChunk?.bind(app)),
  };
}
