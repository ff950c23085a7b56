import { pause } from "../pause.ts";
import type { BlockMeta, Status } from "../rpc/answers.ts";
import { asError, call } from "../rpc/call.ts";
import { watch } from "../rpc/watch.ts";
import { Shared, useShared } from "../shared.ts";
import { recentBlocks } from "./recent-blocks.ts";

/** However fast the chain, a page reads it no more often than this. */
const MIN_REFRESH_MS = 400;
/** Without events, as behind a proxy that passes no WebSocket, it reads this often. */
const POLL_MS = 3000;
/** Names are a nicety, and not worth downloading a large genesis for. */
const MAX_GENESIS_BYTES = 2 ** 20;

export interface Chain {
  readonly status?: Status;
  readonly earliest: number;
  readonly latest: number;
  /** Newest first. */
  readonly blocks: readonly BlockMeta[];
  /** The names that the genesis gives its validators, by address. */
  readonly names: ReadonlyMap<string, string>;
  readonly isSubscribed: boolean;
  readonly error?: Error;
}

const chain = new Shared<Chain>({
  earliest: 0,
  latest: 0,
  blocks: [],
  names: new Map(),
  isSubscribed: false,
});

const update = (changes: Partial<Chain>): void => chain.set({ ...chain.value, ...changes });

export const currentChain = (): Chain => chain.value;
export const useChain = (): Chain => useShared(chain);

/** At most 20 blocks, newest first. */
export async function blocksDownFrom(
  height: number,
  signal?: AbortSignal,
): Promise<readonly BlockMeta[]> {
  return (await call("blockchain", { maxHeight: String(height) }, { signal })).block_metas;
}

async function readNames(): Promise<void> {
  const answer = await call("genesis", {}, { maxBytes: MAX_GENESIS_BYTES }).catch(() => undefined);
  const validators = answer?.genesis.validators ?? [];
  update({ names: new Map(validators.map(({ address, name = "" }) => [address, name])) });
}

async function refresh(): Promise<void> {
  const status = await call("status");
  if (chain.value.error || !chain.value.status) void readNames();
  const earliest = Number(status.sync_info.earliest_block_height);
  const latest = Number(status.sync_info.latest_block_height);
  const blocks = await recentBlocks(chain.value.blocks, { earliest, latest }, blocksDownFrom);
  update({ status, earliest, latest, blocks, error: undefined });
}

/** Events only say when to read, so a missed one loses nothing and a burst queues nothing. */
export async function followChain(): Promise<never> {
  let wake = (): void => {};
  watch({ NewBlockHeader: () => wake() }, (fault) => {
    update({ isSubscribed: fault === undefined });
    wake();
  });
  document.addEventListener("visibilitychange", () => wake());
  for (;;) {
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    if (!document.hidden || !chain.value.status) {
      await refresh().catch((error: unknown) => update({ error: asError(error) }));
    }
    await pause(MIN_REFRESH_MS);
    await Promise.race([woken, pause(POLL_MS)]);
  }
}
