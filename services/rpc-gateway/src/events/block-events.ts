import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import type { BlockReply, ResultsReply } from "@quorate/proto/chain";
import { blockEvents, type EventRun } from "@quorate/rpc";
import { blockIdFromProto, decodeBlock } from "@quorate/types";

/** For the estimate of memory: the bytes as stored and as decoded, and their JSON in two events. */
const COPIES = 5;
const BYTES_PER_TX = 1024;

export interface BlockEvents {
  readonly runs: readonly EventRun[];
  readonly estimatedBytes: number;
}

export function storedEvents(stored: BlockReply, results: ResultsReply): BlockEvents {
  const block = decodeBlock(stored.block);
  const response = ResponseFinalizeBlock.decode(results.response);
  const id = blockIdFromProto(stored.blockId);
  const runs = blockEvents({ id, block, response, txHashes: results.txHashes });
  const storedBytes = stored.block.length + results.response.length;
  return { runs, estimatedBytes: COPIES * storedBytes + BYTES_PER_TX * block.txs.length };
}
