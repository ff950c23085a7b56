import { defaultConfig } from "@quorate/runtime";
import type { Random } from "@quorate/simulator/devices";
import { delayMs } from "./regions.ts";

export type Route = readonly [dialler: number, listener: number];

/**
 * The links that discovery settles on once every address is known: each node dials others at
 * random until it has its outbound peers, and is refused by those with no inbound room.
 */
export function discoverOverlay(nodes: readonly number[], random: Random): Route[] {
  const { maxNumOutboundPeers, maxNumInboundPeers } = defaultConfig("/memory").p2p;
  const books = nodes.map((node) => ({ node, linked: new Set([node]), inbound: 0 }));
  const routes: Route[] = [];
  for (let dial = 0; dial < maxNumOutboundPeers; dial++) {
    for (const dialler of random.shuffled(books)) {
      const free = books.filter(
        ({ node, inbound }) => !dialler.linked.has(node) && inbound < maxNumInboundPeers,
      );
      if (free.length === 0) continue;
      const listener = random.pick(free);
      listener.inbound++;
      listener.linked.add(dialler.node);
      dialler.linked.add(listener.node);
      routes.push([dialler.node, listener.node]);
    }
  }
  return routes;
}

/** The delay of the quickest path from one node to each that it can reach. */
export function pathDelaysMs(from: number, routes: readonly Route[]): Map<number, number> {
  const best = new Map([[from, 0]]);
  const hops = routes.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]);
  for (let improved = true; improved; ) {
    improved = false;
    for (const [a, b] of hops) {
      const ms = (best.get(a) ?? Infinity) + delayMs(a, b);
      if (ms >= (best.get(b) ?? Infinity)) continue;
      best.set(b, ms);
      improved = true;
    }
  }
  return best;
}
