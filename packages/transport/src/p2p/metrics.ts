import type { Packet } from "@quorate/proto/link";
import type { Registry } from "prom-client";
import { EXCHANGE_CHANNEL } from "../link/limits.ts";
import { counter, gauge } from "../metrics.ts";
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
export function createPeerMetrics(registry: Registry): PeerMetrics {
  const peers = gauge(registry, "quorate_p2p_peers", "Open peer links.", ["direction"]);
  const bytes = counter(registry, "quorate_p2p_bytes_total", "Payload bytes on peer links.", [
    "channel",
    "direction",
  ]);
  for (const direction of ["inbound", "outbound"]) peers.inc({ direction }, 0);
  return {
    traffic(direction, packets) {
      const totals = new Map<string, number>();
      for (const { channel, payload } of packets) {
        const name = CHANNEL_NAMES.get(channel) ?? "unknown";
        totals.set(name, (totals.get(name) ?? 0) + payload.length);
      }
      for (const [channel, total] of totals) bytes.inc({ channel, direction }, total);
    },
    countLink({ outbound }, change) {
      peers.inc({ direction: outbound ? "outbound" : "inbound" }, change);
    },
  };
}
