import { setTimeout as sleep } from "node:timers/promises";
import { latestHeight, RpcClient } from "@quorate/load";
import { assertRunning } from "../watch.ts";
import type { NamedProcess } from "../workspace.ts";

export const VALIDATORS = 4;
export const TX_BYTES = 1024;

/** Enough for thirty processes on a small, busy machine. */
const WAIT_LIMIT_MS = 120_000;
const POLL_MS = 200;
/** A chain counts as idle, and no longer as starting, when every site has this many blocks. */
const IDLE_HEIGHT = 3;

export interface Network {
  /** One JSON-RPC URL for each site. */
  readonly gateways: readonly string[];
  readonly processes: readonly NamedProcess[];
  /** Those of the processes that vote. */
  readonly validators: readonly NamedProcess[];
}

/** Repeats `attempt` until it stops throwing, as long as the processes live. */
export async function patiently<Value>(
  processes: readonly NamedProcess[],
  signal: AbortSignal,
  attempt: () => Promise<Value>,
): Promise<Value> {
  const deadlineMs = performance.now() + WAIT_LIMIT_MS;
  for (;;) {
    assertRunning(processes);
    try {
      return await attempt();
    } catch (error) {
      if (performance.now() > deadlineMs) {
        throw new Error(`gave up after ${WAIT_LIMIT_MS / 1000} s: ${error}`);
      }
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}

async function untilEachSite(
  { gateways, processes }: Network,
  signal: AbortSignal,
  check: (site: RpcClient) => Promise<void>,
): Promise<void> {
  const sites = gateways.map((url) => new RpcClient(url));
  try {
    await patiently(processes, signal, () => Promise.all(sites.map(check)));
  } finally {
    for (const site of sites) site.close();
  }
}

export function untilStarted(network: Network, signal: AbortSignal): Promise<void> {
  return untilEachSite(network, signal, async (site) => {
    const height = await latestHeight(site);
    if (height < IDLE_HEIGHT) throw new Error(`${site.url} is at height ${height}`);
  });
}

/** What one phase left pending would otherwise count for the next. */
export function untilDrained(network: Network, signal: AbortSignal): Promise<void> {
  return untilEachSite(network, signal, async (site) => {
    const { total } = await site.call<{ total: string }>("num_unconfirmed_txs");
    if (total !== "0") throw new Error(`${site.url} has ${total} transactions pending`);
  });
}
