import { setTimeout as pause } from "node:timers/promises";
import { type ConsensusConfig, messageOf } from "@quorate/runtime";
import { parseTime } from "@quorate/types";
import { z } from "zod";
import { callRpc, exchange } from "../http.ts";
import { tell } from "../output.ts";
import { httpUrl } from "./configs.ts";
import type { Launch } from "./launch.ts";
import { isValidator } from "./plan.ts";

const POLL_MS = 50;
const PROBE_TIMEOUT_MS = 2000;
const REPORT_EVERY_MS = 15_000;
/** Nobody would wait at start for two blocks that are further apart than this. */
const BRISK_PACE_MS = 5000;
const HEARTBEAT_MS = 3_600_000;

export interface Tip {
  readonly chainId: string;
  readonly height: number;
  readonly hash: string;
  readonly time: bigint;
  /** Set if a fork has halted the site. */
  readonly forkHeight: number | undefined;
}

const statusSchema = z.object({
  node_info: z.object({ network: z.string() }),
  sync_info: z.object({
    latest_block_height: z.string(),
    latest_block_hash: z.string(),
    latest_block_time: z.string(),
    fork_height: z.string().transform(Number).optional(),
  }),
});

/** Tries until the probe stops throwing, and now and then says what it is waiting for. */
async function poll<Value>(
  { name, log }: Launch,
  signal: AbortSignal,
  probe: () => Promise<Value>,
): Promise<Value> {
  let reportAtMs = performance.now() + REPORT_EVERY_MS;
  for (;;) {
    try {
      return await probe();
    } catch (error) {
      if (performance.now() > reportAtMs) {
        tell(`Still waiting for ${name}: ${messageOf(error)} (log: ${log})`);
        reportAtMs += REPORT_EVERY_MS;
      }
    }
    await pause(POLL_MS, undefined, { signal });
  }
}

export function rpcUrlOf({ name, listens }: Launch): string {
  if (listens.rpc) return httpUrl(listens.rpc);
  throw new Error(`${name} serves no JSON-RPC`);
}

/** Waits until the gateway or light client has a block dated no earlier than `since`, or has halted. */
export function awaitBlock(launch: Launch, since: bigint, signal: AbortSignal): Promise<Tip> {
  const call = { method: "status", params: {}, result: statusSchema, timeoutMs: PROBE_TIMEOUT_MS };
  return poll(launch, signal, async () => {
    const { node_info, sync_info } = (await callRpc(new URL(rpcUrlOf(launch)), call)).value;
    const height = Number(sync_info.latest_block_height);
    const time = parseTime(sync_info.latest_block_time);
    const { latest_block_hash: hash, fork_height: forkHeight } = sync_info;
    const isFresh = height > 0 && time >= since;
    if (!isFresh && !forkHeight) throw new Error(`no new block after height ${height}`);
    return { chainId: node_info.network, height, hash, time, forkHeight };
  });
}

export async function awaitReady(launch: Launch, signal: AbortSignal): Promise<void> {
  if (launch.listens.metrics === undefined) return;
  const url = new URL("/ready", httpUrl(launch.listens.metrics));
  await poll(launch, signal, async () => {
    const { status, text } = await exchange(url, PROBE_TIMEOUT_MS);
    if (status !== 200) throw new Error(text.trim());
  });
}

function idlePaceMs(config: ConsensusConfig): number {
  const interval = config.createEmptyBlocksIntervalMs;
  const idleMs = interval || (config.createEmptyBlocks ? 0 : HEARTBEAT_MS);
  return Math.max(idleMs, config.timeoutCommitMs ?? 0);
}

/** The earliest date of a block that shows the chain to be running, for a start at `startedAt`. */
export function freshSince(launches: readonly Launch[], startedAt: bigint): bigint {
  const paces = launches
    .filter(isValidator)
    .map(({ config }) => (config ? idlePaceMs(config.consensus) : 0));
  const paceMs = Math.max(...paces);
  // A block is dated by the votes for the one before, so a slow chain's latest is two paces old.
  return paceMs > BRISK_PACE_MS
    ? startedAt - BigInt(Math.ceil(3 * paceMs)) * 1_000_000n
    : startedAt;
}
