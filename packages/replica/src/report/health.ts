import type { Readiness } from "@quorate/runtime";
import { describeHalt } from "../fork/halt.ts";
import type { Parts } from "../parts.ts";

/** A height that is under way and takes longer than this is stuck. */
const STUCK_AFTER_MS = 30_000;

export function readinessOf({ halt, driver, peers, blockSync }: Parts, nowMs: number): Readiness {
  const { current, divergence } = driver;
  const { height } = current.chain;
  const notReady = (why: string): Readiness => ({ ready: false, why });
  if (halt.fork) return notReady(describeHalt(halt.fork));
  if (divergence) return notReady(divergence);
  if (peers.size === 0 && !current.decidesAlone) return notReady("no peers");
  if (blockSync.isBehind) return notReady(blockSync.describe());
  if (nowMs - (current.busySinceMs ?? nowMs) > STUCK_AFTER_MS) {
    return notReady(`stuck at height ${height}, round ${current.round}`);
  }
  return { ready: true };
}
