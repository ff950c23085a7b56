import type { Readiness } from "@quorate/runtime";
import type { Driver } from "../driver.ts";
import { describeHalt, type Halt } from "../fork/halt.ts";
import type { Gossip } from "../gossip/gossip.ts";

/** A height that is under way and takes longer than this is stuck. */
const STUCK_AFTER_MS = 30_000;

export function readinessOf(
  { fork }: Halt,
  driver: Driver,
  { peers, blockSync }: Gossip,
  nowMs: number,
): Readiness {
  const { current, divergence } = driver;
  const { height } = current.chain;
  const notReady = (why: string): Readiness => ({ ready: false, why });
  if (fork) return notReady(describeHalt(fork));
  if (divergence) return notReady(divergence);
  if (peers.size === 0 && !current.decidesAlone) return notReady("no peers");
  if (blockSync.isBehind) return notReady(blockSync.describe());
  if (nowMs - (current.busySinceMs ?? nowMs) > STUCK_AFTER_MS) {
    return notReady(`stuck at height ${height}, round ${current.round}`);
  }
  return { ready: true };
}
