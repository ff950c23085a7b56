import { HASH_BYTES, toHex } from "@quorate/crypto";
import type { ResponseFinalizeBlock } from "@quorate/proto/abci";
import {
  type Block,
  type BlockId,
  blockIdToJson,
  blockToJson,
  evidenceToJson,
  headerToJson,
  required,
} from "@quorate/types";
import { blockEventsJson } from "../abci-json.ts";
import { finalizeJson, txJson, updateJson } from "./block-json.ts";
import { type EventName, SharedEvent, valuesOf } from "./event.ts";

/** A block's events of one name. Each is made when it is first asked for. */
export interface EventRun {
  readonly name: EventName;
  readonly length: number;
  at(index: number): SharedEvent;
}

function run<Item>(
  name: EventName,
  items: readonly Item[],
  value: (item: Item, index: number) => object,
  values = (_item: Item, _index: number) => valuesOf(name),
): EventRun {
  const made = new Map<number, SharedEvent>();
  function at(index: number): SharedEvent {
    const item = items[index] as Item;
    const event =
      made.get(index) ?? new SharedEvent(values(item, index), name, () => value(item, index));
    made.set(index, event);
    return event;
  }
  return { name, length: items.length, at };
}

export interface ExecutedBlock {
  readonly id: BlockId;
  readonly block: Block;
  readonly response: ResponseFinalizeBlock;
  /** The hash of each transaction, end to end. */
  readonly txHashes: Uint8Array;
}

/** In the order in which CometBFT publishes them. */
export function blockEvents({ id, block, response, txHashes }: ExecutedBlock): EventRun[] {
  const { events, txResults, validatorUpdates: updates } = response;
  const height = String(block.header.height);
  const hashOf = (index: number): string =>
    toHex(txHashes.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES));
  return [
    run(
      "NewBlock",
      [block],
      () => ({
        block: blockToJson(block),
        block_id: blockIdToJson(id),
        result_finalize_block: finalizeJson(response),
      }),
      () => valuesOf("NewBlock", events),
    ),
    run("NewBlockHeader", [block.header], (header) => ({ header: headerToJson(header) })),
    run(
      "NewBlockEvents",
      [events],
      () => ({ height, events: blockEventsJson(events), num_txs: String(block.txs.length) }),
      () => valuesOf("NewBlockEvents", events),
    ),
    run("NewEvidence", block.evidence, (item) => ({ height, evidence: evidenceToJson(item) })),
    run(
      "Tx",
      txResults,
      (result, index) => {
        const tx = required(block.txs[index], "a result's transaction");
        return { TxResult: txJson(block.header.height, index, tx, result) };
      },
      (result, index) =>
        valuesOf("Tx", result.events, { "tx.hash": hashOf(index), "tx.height": height }),
    ),
    run("ValidatorSetUpdates", updates.length > 0 ? [updates] : [], () => ({
      validator_updates: updates.map(updateJson),
    })),
  ];
}
