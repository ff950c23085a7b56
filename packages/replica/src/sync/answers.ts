// What a replica answers to its peers' questions. Any question may be nonsense.
import type { Application } from "@quorate/abci";
import { NO_BYTES } from "@quorate/crypto";
import * as abci from "@quorate/proto/abci";
import { type JustificationQuestion, Justifications } from "@quorate/proto/fork";
import {
  Blocks,
  type DecidedBlock,
  Headers,
  type Heights,
  KeptHeader,
  type Question,
  StateAfter,
} from "@quorate/proto/sync";
import * as pb from "@quorate/proto/types";
import { type Logger, messageOf } from "@quorate/runtime";
import {
  commitToProto,
  evidenceToProto,
  InvalidDataError,
  paramsToProto,
  signedHeaderToProto,
  validatorSetToProto,
  withoutExtensions,
} from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import { FULL_ANSWER_BYTES, MAX_HEIGHTS, MAX_SNAPSHOTS } from "./limits.ts";

export interface Archive {
  readonly store: ChainReader;
  readonly application: Application;
  readonly logger: Logger;
  lastHeight(): number;
  /** Throws `InvalidDataError` on a malformed question. */
  justifications(question: JustificationQuestion): Justifications;
}

function blocks({ height, count }: Heights, { store, lastHeight }: Archive): Uint8Array {
  if (height < store.firstBlock) return NO_BYTES;
  const end = Math.min(height + Math.min(count, MAX_HEIGHTS), lastHeight() + 1);
  const list: DecidedBlock[] = [];
  for (let at = height, bytes = 0; at < end && bytes < FULL_ANSWER_BYTES; at++) {
    const seen = store.seenCommit(at);
    const commit = pb.Commit.encode(commitToProto(seen)).finish();
    const block = store.blockBytes(at, seen.blockId);
    list.push({ commit, block });
    bytes += commit.length + block.length;
  }
  return Blocks.encode({ blocks: list }).finish();
}

function keptHeader(height: number, store: ChainReader, withValidators: boolean): KeptHeader {
  const commit = store.canonicalCommit(height) ?? withoutExtensions(store.seenCommit(height));
  return {
    signedHeader: signedHeaderToProto({ header: store.meta(height).header, commit }),
    evidence: store.evidenceAt(height).map(evidenceToProto),
    validators: withValidators ? validatorSetToProto(store.validatorsAt(height)) : undefined,
  };
}

function headers({ height, count }: Heights, { store, lastHeight }: Archive): Uint8Array {
  if (height > lastHeight()) return NO_BYTES;
  const lowest = Math.max(height - Math.min(count, MAX_HEIGHTS) + 1, store.firstHeader);
  const list: KeptHeader[] = [];
  for (let at = height, bytes = 0; at >= lowest; at--) {
    const isLast = at === lowest || bytes >= FULL_ANSWER_BYTES;
    const kept = keptHeader(at, store, isLast || store.hasValidatorsAt(at));
    list.push(kept);
    if (isLast) break;
    bytes += KeptHeader.encode(kept).finish().length;
  }
  return Headers.encode({ headers: list }).finish();
}

function stateAfter(height: number, { store, lastHeight }: Archive): Uint8Array {
  const isKnown = height >= store.firstHeader && height + 1 >= store.firstBlock;
  if (!isKnown || height >= lastHeight()) return NO_BYTES;
  const outlook = {
    validators: validatorSetToProto(store.validatorsAt(height + 1)),
    nextValidators: validatorSetToProto(store.validatorsAt(height + 2)),
    params: paramsToProto(store.paramsAt(height + 1)),
  };
  return StateAfter.encode({ last: keptHeader(height, store, true), outlook }).finish();
}

async function snapshots({ application, store }: Archive): Promise<Uint8Array> {
  // A snapshot is of no use without the blocks after it.
  const usable = (await application.listSnapshots()).snapshots
    .filter(({ height }) => height + 1 >= store.firstBlock)
    .toSorted((a, b) => b.height - a.height || b.format - a.format);
  return abci.ResponseListSnapshots.encode({ snapshots: usable.slice(0, MAX_SNAPSHOTS) }).finish();
}

/** The application is asked only for a chunk that it has listed, so no peer can upset it. */
async function chunk(
  request: abci.RequestLoadSnapshotChunk,
  { application }: Archive,
): Promise<Uint8Array> {
  const isListed = (await application.listSnapshots()).snapshots.some(
    ({ height, format, chunks }) =>
      height === request.height && format === request.format && request.chunk < chunks,
  );
  if (!isListed) return NO_BYTES;
  const response = await application.loadSnapshotChunk(request);
  return abci.ResponseLoadSnapshotChunk.encode(response).finish();
}

function justifications(question: JustificationQuestion, archive: Archive): Uint8Array {
  try {
    return Justifications.encode(archive.justifications(question)).finish();
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    return NO_BYTES;
  }
}

export function answer({ sum }: Question, archive: Archive): Uint8Array | Promise<Uint8Array> {
  const giveUp = (error: unknown): Uint8Array => {
    archive.logger.warn({ why: messageOf(error) }, "the application failed to serve a snapshot");
    return NO_BYTES;
  };
  switch (sum?.$case) {
    case "blocks":
      return blocks(sum.value, archive);
    case "headers":
      return headers(sum.value, archive);
    case "state":
      return stateAfter(sum.value.height, archive);
    case "snapshots":
      return snapshots(archive).catch(giveUp);
    case "chunk":
      return chunk(sum.value, archive).catch(giveUp);
    case "justifications":
      return justifications(sum.value, archive);
    default:
      return NO_BYTES;
  }
}
