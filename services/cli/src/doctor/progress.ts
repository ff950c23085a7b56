import { setTimeout as sleep } from "node:timers/promises";
import { systemClock } from "@quorate/runtime";
import { formatTime, type Genesis, SECOND } from "@quorate/types";
import type { Report } from "./report.ts";

const POLL_MS = 100;
/** A light client's default allowance: beyond it, someone will notice. */
const MAX_SKEW = 10n * SECOND;

export interface Tip {
  /** Zero before the first block. */
  readonly height: number;
  readonly time: bigint;
}

export interface Progress {
  readonly tip: Tip;
  readonly newBlocks: number;
  /** By this machine's clock. */
  readonly watchedSince: bigint;
}

/** Waits for two blocks. The second is dated by votes for the first, which are therefore new. */
export async function watchChain(
  readTip: () => Promise<Tip> | Tip,
  waitMs: number,
): Promise<Progress> {
  const watchedSince = systemClock.now();
  const first = await readTip();
  const endMs = systemClock.elapsedMs() + waitMs;
  let tip = first;
  while (tip.height < first.height + 2 && systemClock.elapsedMs() < endMs) {
    await sleep(POLL_MS);
    tip = await readTip();
  }
  return { tip, newBlocks: tip.height - first.height, watchedSince };
}

/** The blocks of a node that is catching up are old, whatever the clocks say. */
export function checkClock(progress: Progress, isCatchingUp: boolean, report: Report): void {
  const { tip, newBlocks, watchedSince } = progress;
  // The first block has the genesis time.
  if (tip.height <= 1) return;
  const now = systemClock.now();
  const isBehind = tip.time - now > MAX_SKEW;
  const isFresh = newBlocks >= 2 && !isCatchingUp;
  const isAhead = isFresh && watchedSince - tip.time > MAX_SKEW;
  if (!isBehind && !isAhead) return;
  const skew = isBehind
    ? `${(tip.time - now) / SECOND} s behind`
    : `${(now - tip.time) / SECOND} s ahead of`;
  report.add(
    "problem",
    "clock",
    `this machine's clock is about ${skew} the chain's: block ${tip.height} is dated ` +
      `${formatTime(tip.time)}. Validators refuse blocks from their future; set the clocks by NTP.`,
  );
}

/** True if the chain is not due to begin yet. */
export function checkGenesisTime({ time }: Genesis, report: Report): boolean {
  const wait = time - systemClock.now();
  if (wait <= 0n) return false;
  report.add(
    "problem",
    "genesis",
    `genesis_time is ${formatTime(time)}, which by this machine's clock is ${wait / SECOND} s in ` +
      "the future. No block is made before then.",
  );
  return true;
}
