import { setImmediate as nextTurn } from "node:timers/promises";
import type { Hit } from "@quorate/chain-index";
import { type Caller, RpcError } from "@quorate/rpc";
import { NotFound } from "../upstream.ts";

/** Of blocks, or of transactions and results, before they become JSON. A lone item may be larger. */
const MAX_PAGE_BYTES = 32 * 1024 * 1024;
/** Making JSON of this much takes a few milliseconds. */
const BYTES_PER_TURN = 512 * 1024;

export interface Item {
  readonly bytes: number;
  /** JSON text. */
  text(): string;
}

/** Undefined if the replica has pruned the block since it was found. */
export async function unlessPruned<Value>(read: Promise<Value>): Promise<Value | undefined> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof NotFound) return undefined;
    throw error;
  }
}

/** A JSON array. Items are read and written one at a time, so that other work runs in between. */
export async function pageText(
  hits: readonly Hit[],
  caller: Caller,
  read: (hit: Hit) => Promise<Item>,
): Promise<string> {
  const texts: string[] = [];
  let bytes = 0;
  let turns = 0;
  for (const hit of hits) {
    if (caller.gone) throw new RpcError("the client has gone");
    const item = await unlessPruned(read(hit));
    if (!item) continue;
    bytes += item.bytes;
    if (bytes > MAX_PAGE_BYTES && texts.length > 0) {
      const limit = `the page holds more than ${MAX_PAGE_BYTES} bytes`;
      throw new RpcError(`${limit}; ask for a per_page of ${texts.length} or less`);
    }
    texts.push(item.text());
    if (bytes >= (turns + 1) * BYTES_PER_TURN) {
      turns++;
      await nextTurn();
    }
  }
  return `[${texts.join(",")}]`;
}
