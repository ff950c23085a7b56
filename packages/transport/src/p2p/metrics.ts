import type { Packet } from "@quorate/proto/link";
import type { Registry } from "prom-client";
import { EXCHANGE_CHANNEL } from "../link/limits.ts";
import { beforeScrape, counter, gauge } from "../metrics.ts";
import { Channel, type PeerLink } from "../peers.ts";

export type Traffic = (direction: "sent" | "received", packets: readonly Packet[]) => void;

export interface PeerMetrics {
  readonly traffic: Traffic;
  countLink(link: PeerLink, change: 1 | -1): void;
}

const CHANNEL_NAMES = new Map<number, string>(
  Object.entries({ ...Channel, exchange: EXCHANGE_CHANNEL }).map(([name, id]) => [id, name]),
);

/** No label holds anything that a peer chose, nor its id. */
export function createPeerMetrics(
  registry: Registry,
  persistentIds: readonly string[],
): PeerMetrics {
  const peers = gauge(registry, "quorate_p2p_peers", "Open peer links.", ["direction"]);
  const total = gauge(registry, "cometbft_p2p_peers", "Peers with an open link.", []);
  const help = "Persistent peers without a link.";
  const missing = gauge(registry, "quorate_p2p_missing_persistent_peers", help, []);
  const persistent = new Set(persistentIds);
  missing.set(persistent.size);
  const bytes = counter(registry, "quorate_p2p_bytes_total", "Payload bytes on peer links.", [
    "channel",
    "direction",
  ]);
  // A labelled counter is too slow to touch for each frame.
  const unreported = { sent: new Map<string, number>(), received: new Map<string, number>() };
  beforeScrape(bytes, () => {
    for (const [direction, totals] of Object.entries(unreported)) {
      for (const [channel, total] of totals) bytes.inc({ channel, direction }, total);
      totals.clear();
    }
  });
  for (const direction of ["inbound", "outbound"]) peers.inc({ direction }, 0);
  return {
    traffic(direction, packets) {
      const totals = unreported[direction];
      for (const { channel, payload } of packets) {
        const name = CHANNEL_NAMES.get(channel) ?? "unknown";
        totals.set(name, (totals.get(name) ?? 0) + payload.length);
      }
    },
    countLink({ outbound, node }, change) {
      total.inc(change);
      if (persistent.has(node.id)) missing.dec(change);
      peers.inc({ direction: outbound ? "outbound" : "inbound" }, change);
    },
  };
}
