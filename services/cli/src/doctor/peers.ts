import { nodeIdOf } from "@quorate/crypto";
import { type Probe, probePeer } from "@quorate/replica";
import { formatHostPort, type PeerAddress, readNodeKey, systemClock } from "@quorate/runtime";
import type { Vote } from "@quorate/types";
import { exchange } from "../http.ts";
import type { Home } from "../operate/home.ts";
import { askPeerCount, askStatus } from "./node-calls.ts";
import { ANSWER_WITHIN_MS, reachable, urlOf } from "./process.ts";
import type { Report } from "./report.ts";

export type Position = Exclude<Probe, { failure: string }> & { readonly peer: PeerAddress };

async function ownId(home: Home): Promise<string | undefined> {
  const key = await readNodeKey(home).catch(() => undefined);
  return key && nodeIdOf(key.publicKey);
}

/** Gives where each persistent peer that answers is. One that is away matters only if all are. */
export async function checkPeers(home: Home, chainId: string, report: Report): Promise<Position[]> {
  const { config } = home;
  const self = await ownId(home);
  const peers = config.p2p.persistentPeers.filter(({ id }) => id !== self);
  const probes = await Promise.all(
    peers.map(async (peer) => ({
      peer,
      ...(await probePeer(peer, { chainId, config, clock: systemClock })),
    })),
  );
  const positions: Position[] = [];
  for (const probe of probes) {
    const name = `the peer ${probe.peer.id}@${formatHostPort(probe.peer)}`;
    if (!("failure" in probe)) {
      positions.push(probe);
    } else if (probe.failure.includes("is on chain")) {
      report.add("problem", "genesis", `${name} has another chain id: ${probe.failure}`);
    } else if (probe.failure.includes("has the id")) {
      report.add("problem", "peers", `${name} is listed under a wrong id: ${probe.failure}`);
    } else {
      report.add("note", "peers", `${name} cannot be reached: ${probe.failure}`);
    }
  }
  if (positions.length > 0) {
    report.add("ok", "peers", `${positions.length} of ${peers.length} persistent peers answer`);
  }
  return positions;
}

/** By the running node's own count, which has those who dialled in. Undefined if it serves none. */
export async function countLinks(home: Home, holder: string): Promise<number | undefined> {
  const { instrumentation, rpc, site } = home.config;
  const metrics = reachable(instrumentation.laddr);
  if (metrics) {
    const { text } = await exchange(urlOf(metrics, "/metrics"), ANSWER_WITHIN_MS);
    const counts = [...text.matchAll(/^quorate_p2p_peers\{.*\} (\d+)$/gm)];
    return counts.length > 0 ? counts.reduce((sum, [, n]) => sum + Number(n), 0) : undefined;
  }
  const gateway = reachable(rpc.laddr);
  if (!gateway || !(site.embed?.includes("rpc-gateway") ?? holder.endsWith("(node)"))) return;
  // After --rpc-laddr, another node may have the configured address.
  const isOwn = (await askStatus(urlOf(gateway))).id === (await ownId(home));
  return isOwn ? askPeerCount(urlOf(gateway)) : undefined;
}

/**
 * The votes of the latest round of the height at which a running node is stuck. It is asked itself
 * only if it has a link, and its peers have had its word on the height: see `votesAt`.
 */
export async function collectVotes(
  home: Home,
  { chainId, height }: { readonly chainId: string; readonly height: number },
  peers: readonly PeerAddress[],
  hasLinks: boolean,
): Promise<Vote[] | undefined> {
  const { config } = home;
  const [own, id] = [reachable(config.p2p.laddr), await ownId(home)];
  const asked = own && id && hasLinks ? [{ ...own, id }, ...peers] : peers;
  const options = { chainId, config, clock: systemClock, votesAt: height };
  const probes = await Promise.all(asked.map((peer) => probePeer(peer, options)));
  const level = probes.flatMap((probe) =>
    "height" in probe && probe.height === height ? probe : [],
  );
  const latest = Math.max(...level.map(({ round }) => round));
  if (level.length === 0) return undefined;
  return level.flatMap(({ round, votes }) => (round === latest ? votes : []));
}
