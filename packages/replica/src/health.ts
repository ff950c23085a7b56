import type { Readiness } from "@quorate/runtime";
import type { Driver } from "./driver.ts";
import type { Peer } from "./gossip/peer.ts";

/** Under load, correct nodes are often a height or two apart. */
const BEHIND_BY_HEIGHTS = 3;

/** A height that is under way and takes longer than this is stuck. */
const STUCK_AFTER_MS = 30_000;

/** Peers' heights are only claims, so this takes most of them, and nothing but reports rests on it. */
export function isCatchingUp({ current }: Driver, peers: readonly Peer[]): boolean {
  const behindAt = current.chain.height + BEHIND_BY_HEIGHTS;
  const ahead = peers.filter(({ position }) => position && position.height >= behindAt);
  return 2 * ahead.length > peers.length;
}

export function readinessOf(driver: Driver, peers: readonly Peer[], nowMs: number): Readiness {
  const { current, divergence } = driver;
  const { height } = current.chain;
  const notReady = (why: string): Readiness => ({ ready: false, why });
  if (divergence) return notReady(divergence);
  if (peers.length === 0 && !current.decidesAlone) return notReady("no peers");
  if (isCatchingUp(driver, peers)) return notReady(`catching up, at height ${height}`);
  if (nowMs - (current.busySinceMs ?? nowMs) > STUCK_AFTER_MS) {
    return notReady(`stuck at height ${height}, round ${current.round}`);
  }
  return { ready: true };
}
