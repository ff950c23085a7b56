import { type Boundary, measureLoad } from "@quorate/load";
import { type Home, limitBlocks } from "../engines/home.ts";
import { TX_BYTES, untilStarted } from "../engines/network.ts";
import { stopAll, type Workspace } from "../workspace.ts";
import type { SyncEngine } from "./engines.ts";

export const TXS_PER_BLOCK = 10;
/** Room for the header, a commit of four and that many transactions, but not for one more. */
const MAX_BLOCK_BYTES = 1700 + TXS_PER_BLOCK * TX_BYTES;
/** A node cannot sync the last block, whose commit is in the next, and slows down before it. */
const SPARE_BLOCKS = 50;
const LOAD = { pace: { inFlight: 200 }, batch: 20, txBytes: TX_BYTES, samplesPerSecond: 0 };
const DAY_SECONDS = 86_400;

export interface Chain {
  readonly source: Home;
  /** The heights between which the blocks are full. */
  readonly from: number;
  readonly to: number;
  readonly txsPerBlock: number;
}

/** Has four validators fill blocks of a fixed size, and stops them. */
export async function makeChain(
  engine: SyncEngine,
  blocks: number,
  workspace: Workspace,
  interrupt: AbortSignal,
): Promise<Chain> {
  const homes = await engine.validatorHomes(workspace.folder);
  const settings = { proxy_app: "noop", "tx_index.indexer": "null" };
  const processes = await Promise.all(
    homes.map(async (home, site) => {
      await limitBlocks(home, MAX_BLOCK_BYTES);
      return engine.start(workspace, home, homes.slice(0, site), settings);
    }),
  );
  const urls = homes.map(({ rpcUrl }) => rpcUrl);
  await untilStarted({ gateways: urls, processes, validators: processes }, interrupt);

  const edges: { first?: Boundary; last?: Boundary } = {};
  const isLong = new AbortController();
  const onBlock = (boundary: Boundary): void => {
    if (boundary.committedTxs > 0) edges.first ??= boundary;
    const made = boundary.height - (edges.first ?? boundary).height;
    if (made >= blocks) edges.last ??= boundary;
    if (edges.last && boundary.height >= edges.last.height + SPARE_BLOCKS) isLong.abort();
  };
  const options = { ...LOAD, urls, warmUpSeconds: 0, seconds: DAY_SECONDS };
  await measureLoad(options, AbortSignal.any([interrupt, isLong.signal]), { onBlock }).catch(
    (error: unknown) => {
      if (!isLong.signal.aborted) throw error;
    },
  );
  await stopAll(processes);
  const { first, last } = edges as Required<typeof edges>;
  const txsPerBlock = (last.committedTxs - first.committedTxs) / (last.height - first.height);
  return { source: homes[0] as Home, from: first.height, to: last.height, txsPerBlock };
}
