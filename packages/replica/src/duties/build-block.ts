import { joinKeys, merkleRootOfHashes } from "@quorate/crypto";
import type { Limits, Reaped } from "@quorate/proto/mempool";
import {
  check,
  commitHash,
  decodeBlock,
  EMPTY_COMMIT,
  type Evidence,
  encodeBlock,
  evidenceListBytes,
  evidenceListHash,
  headerHash,
  MAX_BLOCK_TXS,
  maxDataBytes,
  type Part,
  splitIntoParts,
  timeToProto,
  txBytesInBlock,
  txKey,
  withoutExtensions,
} from "@quorate/types";
import { type AppConnection, readAnswer } from "../app/connection.ts";
import { extendedCommitInfo, misbehaviorOf } from "../app/requests.ts";
import { fixedHeaderFields } from "../chain/header-fields.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { SealedBlock } from "../chain/sealed-block.ts";
import type { ChainState } from "../chain/state.ts";
import { selectEvidence } from "../chain/validate-evidence.ts";
import type { LastHeight } from "../height/last-height.ts";

export interface BlockSources {
  readonly app: AppConnection;
  readonly store: ChainReader;
  readonly mempool: { reap(limits: Limits, round: number): Promise<Reaped> };
  readonly evidence: { readonly offered: readonly Evidence[] };
}

/** The room in the next block. Its commit is signed by the last validators, who may be more. */
export function limitsOf(state: ChainState, evidenceBytes = 0): Limits {
  const signers = Math.max(state.validators.size, state.lastValidators?.size ?? 0);
  const maxBytes = maxDataBytes(state.params, signers, evidenceBytes);
  return { maxBytes, maxGas: state.params.block.maxGas };
}

/** Applications count transactions without their framing, so the last few may not fit. */
function fitting(txs: Uint8Array[], maxBytes: number): Uint8Array[] {
  const bytes = txs.reduce((sum, tx) => sum + tx.length, 0);
  check(bytes <= maxBytes, `its transactions have ${bytes} bytes, above the limit of ${maxBytes}`);
  let framedBytes = 0;
  return txs.slice(0, MAX_BLOCK_TXS).filter((tx) => {
    framedBytes += txBytesInBlock(tx);
    return framedBytes <= maxBytes;
  });
}

/** The paper's `getValue()`. */
export async function buildBlock(
  state: ChainState,
  round: number,
  last: LastHeight | undefined,
  proposerAddress: Uint8Array,
  { app, store, mempool, evidence: pool }: BlockSources,
): Promise<{ sealed: SealedBlock; parts: Part[] }> {
  const evidence = selectEvidence(pool.offered, limitsOf(state).maxBytes, state, store);
  const limits = limitsOf(state, evidenceListBytes(evidence));
  const reaped = await mempool.reap(limits, round);

  const extendedCommit = last?.commitToPropose(state.lastTime) ?? EMPTY_COMMIT;
  const lastCommit = withoutExtensions(extendedCommit);
  const fixed = fixedHeaderFields(state, lastCommit);
  const prepared = await app.call("PrepareProposal", (it) =>
    it.prepareProposal({
      maxTxBytes: limits.maxBytes,
      txs: [...reaped.txs],
      localLastCommit: extendedCommitInfo(extendedCommit, state.lastValidators),
      misbehavior: evidence.flatMap(misbehaviorOf),
      height: state.height,
      time: timeToProto(fixed.time),
      nextValidatorsHash: fixed.nextValidatorsHash,
      proposerAddress,
    }),
  );
  const txs = readAnswer("PrepareProposal", () => fitting(prepared.txs, limits.maxBytes));

  const keys = txs.map(
    (tx, index) => (tx === reaped.txs[index] && reaped.keys[index]) || txKey(tx),
  );
  const txHashes = joinKeys(keys);
  const header = {
    ...fixed,
    lastCommitHash: commitHash(lastCommit),
    dataHash: merkleRootOfHashes(txHashes),
    evidenceHash: evidenceListHash(evidence),
    proposerAddress,
  };
  const bytes = encodeBlock({ header, txs, evidence, lastCommit });
  const block = decodeBlock(bytes);
  const { header: partSet, parts } = splitIntoParts(bytes);
  const id = { hash: headerHash(header), parts: partSet };
  return { sealed: { block, id, bytes, txHashes }, parts };
}
