// The changes that put things into the chain store, and take them out again.
import { concatBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import { ChainTip } from "@quorate/proto/store";
import * as pb from "@quorate/proto/types";
import { bytesKey, type Change, heightKey } from "@quorate/storage";
import {
  type BlockId,
  type BlockMeta,
  blockMetaToProto,
  type Commit,
  commitToProto,
  type Evidence,
  evidenceHash,
  evidenceToProto,
  offenceOf,
  timeToProto,
} from "@quorate/types";
import type { ChainState } from "./state.ts";
import { Table } from "./tables.ts";

export function blockKey(height: number, id: BlockId): Uint8Array {
  return concatBytes([heightKey(Table.block, height), id.parts.hash]);
}

export function offenceKey(evidence: Evidence): Uint8Array {
  return bytesKey(Table.offence, utf8(offenceOf(evidence)));
}

export function evidenceKey(evidence: Evidence): Uint8Array {
  return bytesKey(Table.evidence, evidenceHash(evidence));
}

export function put(table: string, height: number, value: { finish(): Uint8Array }): Change {
  return { key: heightKey(table, height), value: value.finish() };
}

export function putMeta(meta: BlockMeta): Change {
  return put(Table.meta, meta.header.height, pb.BlockMeta.encode(blockMetaToProto(meta)));
}

export function putCommit(table: string, commit: Commit): Change {
  return put(table, commit.height, pb.Commit.encode(commitToProto(commit)));
}

export function putEvidence(height: number, list: readonly Evidence[]): Change[] {
  if (list.length === 0) return [];
  const marks = list.flatMap((item) => [evidenceKey(item), offenceKey(item)]);
  const encoded = pb.EvidenceList.encode({ evidence: list.map(evidenceToProto) });
  return [
    put(Table.evidenceList, height, encoded),
    ...marks.map((key) => ({ key, value: NO_BYTES })),
  ];
}

type Tip = Pick<
  ChainState,
  "lastHeight" | "lastBlockId" | "lastTime" | "appHash" | "lastResultsHash" | "appVersion"
>;

export function putTip(state: Tip): Change {
  const tip = ChainTip.encode({
    height: state.lastHeight,
    blockId: state.lastBlockId,
    time: timeToProto(state.lastTime),
    appHash: state.appHash,
    resultsHash: state.lastResultsHash,
    appVersion: state.appVersion,
  });
  return { key: bytesKey(Table.tip), value: tip.finish() };
}
