// The quorums of prevotes that justify a validator's votes, kept for as long as it can be accused.
import { concatBytes, sha256, utf8 } from "@quorate/crypto";
import type { Polka } from "@quorate/forks";
import * as pb from "@quorate/proto/types";
import {
  type Change,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import { type BlockId, commitFromProto, commitToProto, formatBlockId } from "@quorate/types";
import { Table } from "./tables.ts";

/** Asks for the earliest polka for a block, in `fromRound` or later. */
export interface PolkaQuery {
  readonly height: number;
  readonly blockId: BlockId;
  readonly fromRound: number;
}

/** Most heights add one polka, so this many go four times as fast as they come. */
const SWEEP_EVERY_HEIGHTS = 32;
const SWEEP_POLKAS = 128;

const BEYOND_ALL_ROUNDS = 2 ** 32 - 1;

function polkaKey(height: number, blockId: BlockId, round: number): Uint8Array {
  const block = sha256(utf8(formatBlockId(blockId)));
  const roundBytes = Uint8Array.of(round >>> 24, round >>> 16, round >>> 8, round);
  return concatBytes([heightKey(Table.polka, height), block, roundBytes]);
}

export function putPolka(polka: Polka): Change {
  const value = pb.Commit.encode(commitToProto(polka)).finish();
  return { key: polkaKey(polka.height, polka.blockId, polka.round), value };
}

export function readPolka(
  store: KeyValueStore,
  { height, blockId, fromRound }: PolkaQuery,
): Polka | undefined {
  const start = polkaKey(height, blockId, fromRound);
  const end = polkaKey(height, blockId, BEYOND_ALL_ROUNDS);
  const [entry] = store.range({ start, end, limit: 1 });
  return entry && commitFromProto(pb.Commit.decode(entry.value));
}

/** What to remove along with the write of the block at `height`. */
export function sweepPolkas(
  store: KeyValueStore,
  height: number,
  hasExpired: (height: number) => boolean,
): Change[] {
  if (height % SWEEP_EVERY_HEIGHTS !== 0) return [];
  const changes: Change[] = [];
  const earlier = { ...wholeTable(Table.polka), end: heightKey(Table.polka, height) };
  for (const { key } of store.range({ ...earlier, limit: SWEEP_POLKAS })) {
    if (!hasExpired(heightOfKey(key))) break;
    changes.push(removal(key));
  }
  return changes;
}
