import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { latestHeight, RpcClient } from "@quorate/load";
import { genesisOf, openHome, output } from "../engines/home.ts";
import { patiently, untilStarted } from "../engines/network.ts";
import type { SyncRun } from "../results.ts";
import { cpuMsOf, MemoryWatch, type ProcessMemory } from "../watch.ts";
import { inWorkspace, type NamedProcess } from "../workspace.ts";
import type { Chain } from "./chain.ts";
import type { SyncEngine } from "./engines.ts";

const POLL_MS = 50;
const STALL_LIMIT_MS = 60_000;

interface Progress {
  readonly height: number;
  readonly atMs: number;
  readonly cpuMs: number;
}

/** The readings inside the chain's full blocks: none has a wait to start, or to join consensus. */
async function follow(
  node: NamedProcess,
  rpc: RpcClient,
  { from, to }: Chain,
  signal: AbortSignal,
): Promise<Progress[]> {
  const readings: Progress[] = [];
  let latest = { height: 0, atMs: performance.now() };
  for (;;) {
    const height = await patiently([node], signal, () => latestHeight(rpc));
    const atMs = performance.now();
    if (height > to) return readings;
    if (height >= from) readings.push({ height, atMs, cpuMs: cpuMsOf([node]) });
    if (height > latest.height) latest = { height, atMs };
    if (atMs - latest.atMs > STALL_LIMIT_MS) throw new Error(`the sync stalled at ${height}`);
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** A new node, on disk and with an index, syncs the chain from one peer. */
export function syncOnce(engine: SyncEngine, chain: Chain, signal: AbortSignal): Promise<SyncRun> {
  return inWorkspace(async (workspace) => {
    const { source, txsPerBlock } = chain;
    const settings = { proxy_app: "noop" };
    const server = await engine.start(workspace, source, [], {
      ...settings,
      "tx_index.indexer": "null",
    });
    await untilStarted({ gateways: [source.rpcUrl], processes: [server], validators: [] }, signal);

    const folder = join(workspace.folder, "newcomer");
    await output(engine.binary, ["init", "--home", folder]);
    const home = await openHome(engine.binary, "newcomer", folder);
    await copyFile(genesisOf(source), genesisOf(home));
    const node = await engine.start(workspace, home, [source], settings);
    const rpc = new RpcClient(home.rpcUrl);
    const readings = await follow(node, rpc, chain, signal).finally(() => rpc.close());

    const [first, last] = [readings[0], readings.at(-1)];
    const blocks = first && last ? last.height - first.height : 0;
    if (!first || !last || blocks < (chain.to - chain.from) / 2) {
      throw new Error("the sync was too quick to time: raise --sync-blocks");
    }
    return {
      engine: engine.name,
      blocks,
      txsPerBlock,
      blocksPerSecond: (blocks * 1000) / (last.atMs - first.atMs),
      cpuMicrosecondsPerBlock: ((last.cpuMs - first.cpuMs) * 1000) / blocks,
      peakMiB: (new MemoryWatch([node]).sample()[0] as ProcessMemory).peakMiB,
    };
  });
}
