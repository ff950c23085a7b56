import { NO_BYTES, toHex } from "@quorate/crypto";
import type { StatusReply } from "@quorate/proto/chain";
import type { BlockMeta } from "@quorate/proto/types";
import type { Logger } from "@quorate/runtime";
import { CallError } from "@quorate/transport";
import { type BlockRows, readRows } from "./results.ts";
import type { Source } from "./source.ts";
import { digestOfBlock } from "./store/batch.ts";
import type { IndexStore } from "./store/index-store.ts";
import type { Tidier } from "./tidier.ts";
import type { Pacer } from "./work.ts";

/** One write takes blocks until it has this many heights, or this many bytes of their results. */
const BATCH_HEIGHTS = 100;
const BATCH_BYTES = 2 * 1024 * 1024;
/** Results are asked for together while their blocks have few transactions. */
const CALLS_AT_ONCE = 8;
const TXS_AT_ONCE = 10_000;

export interface FollowerPorts {
  readonly chain: Source;
  readonly index: IndexStore;
  readonly tidier: Tidier;
  readonly pacer: Pacer;
  readonly logger: Logger;
  readonly hasEvents: boolean;
}

export function heightOf(meta: BlockMeta | undefined): number {
  return meta?.header?.height ?? 0;
}

function hashOf(meta: BlockMeta | undefined): string {
  return toHex(meta?.blockId?.hash ?? NO_BYTES);
}

/** Makes the index agree with the replica, a step at a time. */
export class Follower {
  /** The index is known to agree up to here. It holds more when the replica has fallen back. */
  height = 0;
  /** Set whenever the replica may have been restarted or swapped, and so rolled back. */
  isInDoubt = true;
  private replicaId: string | undefined;

  constructor(private readonly ports: FollowerPorts) {}

  async step(status: StatusReply): Promise<void> {
    const { index } = this.ports;
    const [earliest, latest] = [heightOf(status.earliest), heightOf(status.latest)];
    if (status.node?.id !== this.replicaId || latest < this.height) this.isInDoubt = true;
    this.replicaId = status.node?.id;
    if (latest === 0) {
      this.height = 0;
      return;
    }
    const misfit = index.isEmpty ? undefined : this.misfit(status);
    if (misfit) await this.startOver(misfit);
    if (!index.isEmpty && earliest > index.firstHeight) await index.prune(earliest);
    if (this.isInDoubt) await this.stepBack(Math.min(index.lastHeight, latest));
    this.isInDoubt = false;

    const first = index.isEmpty ? earliest : Math.max(this.height + 1, earliest);
    try {
      if (first <= latest) await this.stepForward(first, latest);
    } catch (error) {
      // Just after state sync the replica's one height has a header, but no block.
      const isMissing = error instanceof CallError && error.code === "not-found";
      if (!(isMissing && index.isEmpty && earliest === latest)) throw error;
      this.height = latest;
    }
  }

  private misfit({ earliest, latest }: StatusReply): string | undefined {
    const { index, hasEvents } = this.ports;
    if (index.hasEvents !== hasEvents) return "tx_index.indexer has changed";
    if (heightOf(earliest) < index.firstHeight) return "the replica has earlier blocks";
    if (heightOf(earliest) > index.lastHeight) return "the replica has none of its blocks";
    const known = index.recordAt(heightOf(latest));
    return known && known.hash !== hashOf(latest) ? "the chain is another one" : undefined;
  }

  private async startOver(why: string): Promise<void> {
    this.ports.logger.info({ why }, "building the index afresh");
    await this.truncate(0);
  }

  private async truncate(lastHeight: number): Promise<void> {
    this.height = Math.min(this.height, lastHeight);
    await this.ports.tidier.halt();
    await this.ports.index.truncate(lastHeight);
  }

  /** Goes down from the height until a block's results are those that the index has. */
  private async stepBack(from: number): Promise<void> {
    let height = from;
    for (; height > 0 && !this.ports.index.isEmpty; height--) {
      const [rows] = await this.read(await this.ports.chain.metas(height, height));
      if (await this.keeps(rows as BlockRows)) break;
    }
    this.height = this.ports.index.isEmpty ? 0 : height;
  }

  /** Compares a block with the index's, and takes that back if they differ. */
  private async keeps(rows: BlockRows): Promise<boolean> {
    const { index, pacer, logger } = this.ports;
    const { height, block } = rows;
    const known = index.recordAt(height);
    if (known?.hash !== block.hash) {
      await this.startOver("the chain is another one");
      return false;
    }
    if (known.digest === (await pacer.run(digestOfBlock(rows)))) return true;
    logger.warn({ height }, "indexing a block again, as its results have changed");
    await this.truncate(height - 1);
    return false;
  }

  private async stepForward(first: number, latest: number): Promise<void> {
    const { index, pacer, hasEvents } = this.ports;
    const isKnown = first <= index.lastHeight;
    const last = Math.min(latest, first + BATCH_HEIGHTS - 1, isKnown ? index.lastHeight : latest);
    const metas = await this.ports.chain.metas(first, last);
    const parent = toHex(metas[0]?.header?.lastBlockId?.hash ?? NO_BYTES);
    if (!isKnown && !index.isEmpty && index.recordAt(first - 1)?.hash !== parent) {
      return this.startOver("the chain is another one");
    }
    const blocks = await this.read(metas);
    if (isKnown) {
      for (const rows of blocks) {
        if (!(await this.keeps(rows))) return;
        this.height = rows.height;
      }
    } else {
      await index.append(blocks, hasEvents, pacer);
      this.height = index.lastHeight;
    }
  }

  /** As many of the blocks as make one write. */
  private async read(metas: readonly BlockMeta[]): Promise<BlockRows[]> {
    const { chain, pacer, hasEvents } = this.ports;
    if (!hasEvents) {
      return metas.map((meta) => {
        const block = { hash: hashOf(meta), code: 0, pairs: [] };
        return { height: heightOf(meta), block, txs: [] };
      });
    }
    const blocks: BlockRows[] = [];
    for (let bytes = 0; blocks.length < metas.length && bytes < BATCH_BYTES; ) {
      let txs = 0;
      const group = metas.slice(blocks.length, blocks.length + CALLS_AT_ONCE).filter((meta, at) => {
        txs += meta.numTxs;
        return at === 0 || txs <= TXS_AT_ONCE;
      });
      const calls = group.map((meta) => chain.results(heightOf(meta)));
      for (const [at, reply] of (await Promise.all(calls)).entries()) {
        bytes += reply.response.length + reply.txHashes.length;
        blocks.push(await pacer.run(readRows(hashOf(group[at]), reply)));
      }
    }
    return blocks;
  }
}
