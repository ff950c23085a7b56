import {
  type Block,
  type BlockId,
  type BlockMeta,
  blockIdSchema,
  blockSchema,
  check,
  checkBlockBody,
  encodeBlock,
  equalBlockIds,
  field,
  fromJson,
  headerHash,
  headerSchema,
  partSetHeaderOf,
  type SignedHeader,
} from "@quorate/types";
import { checkSameHash } from "../light-block.ts";
import type { Answer } from "../rpc/provider.ts";
import { examined, LARGE_ANSWER_BYTES, type Prover } from "./prover.ts";

export interface ProvedBlock {
  readonly id: BlockId;
  readonly block: Block;
}

const { count, list, object } = field;
const answerSchema = object({ block_id: blockIdSchema, block: blockSchema });
const metaSchema = object({
  block_id: blockIdSchema,
  block_size: count,
  header: headerSchema,
  num_txs: count,
});

/** Holds the result of `block` to the verified header of its height. */
export function verifyBlock(answer: Answer, { header, commit }: SignedHeader): ProvedBlock {
  return examined(answer, (result) => {
    const { block_id: named, block } = fromJson(answerSchema, result, "result");
    const { height } = block.header;
    check(height === header.height, `it is for height ${height}, not ${header.height}`);
    const hash = headerHash(block.header);
    checkSameHash(hash, commit.blockId.hash, "its header", "the verified one has");
    checkBlockBody(block);
    // No hash in the header covers the last commit's height, round and block id. The parts do.
    const parts = partSetHeaderOf(encodeBlock(block));
    check(equalBlockIds({ hash, parts }, commit.blockId), "its bytes are not the committed ones");
    check(equalBlockIds(named, commit.blockId), "its block id is not the committed one");
    return { id: commit.blockId, block };
  });
}

export async function readBlock(prover: Prover, height?: number): Promise<ProvedBlock> {
  const verified = await prover.block(height);
  const params = { height: `${verified.header.height}` };
  return verifyBlock(await prover.ask("block", params, LARGE_ANSWER_BYTES), verified);
}

/** Highest first. Sizes and counts are not proved, and a pruned node may stop short of `first`. */
export async function readMetas(prover: Prover, first: number, last: number): Promise<BlockMeta[]> {
  let expected = (await prover.block(last)).commit.blockId;
  const answer = await prover.ask("blockchain", { minHeight: `${first}`, maxHeight: `${last}` });
  return examined(answer, (result) => {
    const schema = object({ block_metas: list(metaSchema, last - first + 1) });
    const metas = fromJson(schema, result, "result").block_metas;
    check(metas.length > 0, "it has no block");
    return metas.map(({ block_id: blockId, header, ...sizes }, index) => {
      checkSameHash(
        headerHash(header),
        expected.hash,
        `its header ${last - index}`,
        "the chain's has",
      );
      check(
        equalBlockIds(blockId, expected),
        `its id of block ${header.height} is not the chain's`,
      );
      expected = header.lastBlockId;
      return { blockId, header, blockSize: sizes.block_size, numTxs: sizes.num_txs };
    });
  });
}
