import type { BlockMeta } from "../rpc/answers.ts";

/** What the charts show, and all that a page keeps of the chain. */
export const RECENT_BLOCKS = 60;

/** Gives a page of blocks, falling from that height. */
export type ReadDownFrom = (height: number) => Promise<readonly BlockMeta[]>;

export const heightOf = (meta: BlockMeta): number => Number(meta.header.height);

/**
 * The newest blocks, falling, without a gap. It reads only what is not known.
 * Known blocks of another chain, as after a devnet's reset, are forgotten.
 */
export async function recentBlocks(
  known: readonly BlockMeta[],
  range: { readonly earliest: number; readonly latest: number },
  readDownFrom: ReadDownFrom,
): Promise<BlockMeta[]> {
  const blocks: BlockMeta[] = [];
  let next = range.latest;
  while (blocks.length < RECENT_BLOCKS && next >= Math.max(range.earliest, 1)) {
    const parent = blocks.at(-1)?.header.last_block_id.hash;
    const at = known.findIndex(({ block_id }) => block_id.hash === parent);
    const page = at < 0 ? await readDownFrom(next) : known.slice(at);
    if (page.length === 0) break;
    blocks.push(...page);
    next = heightOf(blocks.at(-1) as BlockMeta) - 1;
  }
  return blocks.slice(0, RECENT_BLOCKS);
}

export interface Interval {
  readonly height: number;
  readonly seconds: number;
  readonly txs: number;
}

/** The time from each block's parent to it, rising. The first block's time is only the genesis's. */
export function intervalsOf(blocks: readonly BlockMeta[]): Interval[] {
  return blocks
    .flatMap((block, at) => {
      const parent = blocks[at + 1]?.header;
      if (!parent?.last_block_id.hash) return [];
      const ms = Math.max(Date.parse(block.header.time) - Date.parse(parent.time), 1);
      return { height: heightOf(block), seconds: ms / 1000, txs: Number(block.num_txs) };
    })
    .reverse();
}
