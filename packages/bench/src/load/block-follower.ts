import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Boundary } from "../window.ts";
import type { RpcClient } from "./rpc-client.ts";

/** The precision of a window's edges. Asking more often would take time from the engine. */
const POLL_MS = 25;
/** The most that `blockchain` gives at once. */
const PAGE_METAS = 20;
const STALL_LIMIT_MS = 60_000;

interface Blockchain {
  readonly block_metas: readonly { num_txs: string; header: { height: string } }[];
}

export async function latestHeight(client: RpcClient): Promise<number> {
  const status = await client.call<{ sync_info: { latest_block_height: string } }>("status");
  return Number(status.sync_info.latest_block_height);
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
        throw new Error(`no block followed height ${this.height} in ${STALL_LIMIT_MS / 1000} s`);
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
      // The range starts at a known block, since an empty range is an error.
      const page = await this.client.call<Blockchain>("blockchain", {
        minHeight: String(this.height),
        maxHeight: String(this.height + PAGE_METAS - 1),
      });
      for (const { header, num_txs } of page.block_metas.toReversed()) {
        if (Number(header.height) !== this.height + 1) continue;
        this.height++;
        this.committedTxs += Number(num_txs);
      }
      if (page.block_metas.length < PAGE_METAS) return this.height > before;
    }
  }
}
