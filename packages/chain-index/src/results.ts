// A block's results are read piece by piece, since decoding them whole could take a second.
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { HASH_BYTES } from "@quorate/crypto";
import { Event, TxResult } from "@quorate/proto/abci";
import type { ResultsReply } from "@quorate/proto/chain";
import { BUILT_IN, type Row } from "./store/rows.ts";
import type { Work } from "./work.ts";

/** The field numbers of `ResponseFinalizeBlock`. */
const FIELD = { events: 1, txResults: 2 };

/** All that the index keeps of one height. */
export interface BlockRows {
  readonly height: number;
  readonly block: Row;
  readonly txs: readonly Row[];
}

function* itemsOf(message: Uint8Array, wanted: number): Iterable<Uint8Array> {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [field, wireType] = reader.tag();
    if (field === wanted) yield reader.bytes();
    else reader.skip(wireType, field);
  }
}

/** Views of each `TxResult` in an encoded `ResponseFinalizeBlock`. */
export function encodedTxResults(response: Uint8Array): Iterable<Uint8Array> {
  return itemsOf(response, FIELD.txResults);
}

function addIndexed({ type, attributes }: Event, reserved: readonly string[], to: string[]): void {
  for (const { key, value, index } of attributes) {
    const composite = `${type}.${key}`;
    if (index && type && key && !reserved.includes(composite)) to.push(composite, value);
  }
}

export function* readRows(blockHash: string, reply: ResultsReply): Work<BlockRows> {
  const { height, response, txHashes } = reply;
  const block = { hash: blockHash, code: 0, pairs: [] };
  for (const bytes of itemsOf(response, FIELD.events)) {
    addIndexed(Event.decode(bytes), BUILT_IN.block.keys, block.pairs);
    yield 1;
  }
  const hashes = Buffer.from(txHashes).toString("hex").toUpperCase();
  const txs: Row[] = [];
  for (const bytes of encodedTxResults(response)) {
    const { code, events } = TxResult.decode(bytes);
    const pairs: string[] = [];
    for (const event of events) addIndexed(event, BUILT_IN.tx.keys, pairs);
    const start = txs.length * 2 * HASH_BYTES;
    txs.push({ hash: hashes.slice(start, start + 2 * HASH_BYTES), code, pairs });
    if (txs.length % 16 === 0) yield 16;
  }
  if (txs.length * HASH_BYTES !== txHashes.length) {
    throw new Error(`block ${height} does not have one result for each transaction`);
  }
  return { height, block, txs };
}
