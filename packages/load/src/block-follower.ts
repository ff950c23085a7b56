import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { LoadError } from "./load-error.ts";
import type { RpcClient } from "./rpc-client.ts";

/** The precision of a window's edges. Asking more often would take time from the engine. */
const POLL_MS = 25;
/** The most that `blockchain` gives at once. */
const PAGE_METAS = 20;
const STALL_LIMIT_MS = 60_000;

const count = z.string().regex(/^\d+$/).transform(Number);
const statusSchema = z.object({ sync_info: z.object({ latest_block_height: count }) });
const pageSchema = z.object({
  block_metas: z.array(z.object({ num_txs: count, header: z.object({ height: count }) })),
});

/** The moment at which a new block was first seen. */
export interface Boundary {
  readonly atMs: number;
  readonly height: number;
  /** In all the blocks seen so far, this one included. */
  readonly committedTxs: number;
}

async function read<Result>(
  client: RpcClient,
  schema: z.ZodType<Result>,
  method: string,
  params?: object,
): Promise<Result> {
  const parsed = schema.safeParse(await client.call(method, params));
  if (parsed.success) return parsed.data;
  throw new LoadError(`${client.url} did not answer ${method} as a node does`);
}

export async function latestHeight(client: RpcClient): Promise<number> {
  return (await read(client, statusSchema, "status")).sync_info.latest_block_height;
}

/** Counts the transactions in every block above a height that the site already has. */
export class BlockFollower extends EventEmitter<{ boundary: [Boundary] }> {
  private committedTxs = 0;

  constructor(
    private readonly client: RpcClient,
    private height: number,
  ) {
    super();
  }

  async run(signal: AbortSignal): Promise<void> {
    let lastBlockAtMs = performance.now();
    while (!signal.aborted) {
      if (await this.catchUp()) {
        lastBlockAtMs = performance.now();
        const { height, committedTxs } = this;
        this.emit("boundary", { atMs: lastBlockAtMs, height, committedTxs });
      } else if (performance.now() - lastBlockAtMs > STALL_LIMIT_MS) {
        throw new LoadError(
          `no block followed height ${this.height} in ${STALL_LIMIT_MS / 1000} s`,
        );
      }
      await sleep(POLL_MS);
    }
  }

  async nextBoundary(signal: AbortSignal): Promise<Boundary> {
    return (await once(this, "boundary", { signal }))[0];
  }

  /** Reads up to the newest block, and says whether any was new. */
  private async catchUp(): Promise<boolean> {
    const before = this.height;
    for (;;) {
      const from = this.height;
      // The range starts at a known block, since an empty range is an error.
      const page = await read(this.client, pageSchema, "blockchain", {
        minHeight: String(this.height),
        maxHeight: String(this.height + PAGE_METAS - 1),
      });
      for (const { header, num_txs } of page.block_metas.toReversed()) {
        if (header.height !== this.height + 1) continue;
        this.height++;
        this.committedTxs += num_txs;
      }
      const isLast = page.block_metas.length < PAGE_METAS || this.height === from;
      if (isLast) return this.height > before;
    }
  }
}
