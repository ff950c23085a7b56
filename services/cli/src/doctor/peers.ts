import { nodeIdOf } from "@quorate/crypto";
import { type Probe, probePeer } from "@quorate/replica";
import { formatHostPort, type PeerAddress, readNodeKey, systemClock } from "@quorate/runtime";
import { IS_SEED } from "@quorate/transport";
import type { Vote } from "@quorate/types";
import { exchange } from "../http.ts";
import type { Home } from "../operate/home.ts";
import { askPeerCount, askStatus } from "./node-calls.ts";
import { ANSWER_WITHIN_MS, reachable, urlOf } from "./process.ts";
import type { Report } from "./report.ts";
import { type Source, sourcesOf } from "./sources.ts";

export type Position = Exclude<Probe, { failure: string }> & { readonly peer: PeerAddress };

async function ownId(home: Home): Promise<string | undefined> {
  const key = await readNodeKey(home).catch(() => undefined);
  return key && nodeIdOf(key.publicKey);
}

/** What came of dialling as the node would. */
export interface Survey {
  readonly positions: readonly Position[];
  /** The sources that have any address. */
  readonly tried: readonly Source["kind"][];
  readonly seedAnswers: boolean;
}

function reportFailure(peer: PeerAddress, failure: string, source: Source, report: Report): void {
  // The book is expected to hold dead addresses, and corrects itself.
  if (source.kind === "peers from the address book") return;
  const name = `the ${source.kind === "seeds" ? "seed" : "peer"} ${peer.id}@${formatHostPort(peer)}`;
  if (failure.includes("is on chain")) {
    report.add("problem", "genesis", `${name} has another chain id: ${failure}`);
  } else if (failure.includes("has the id")) {
    report.add("problem", "peers", `${name} is listed under a wrong id: ${failure}`);
  } else if (failure === IS_SEED) {
    const advice = "Unless it lists this node as a peer, move it to p2p.seeds.";
    report.add("note", "peers", `${name} is a seed, and keeps no link to strangers. ${advice}`);
  } else {
    report.add("note", "peers", `${name} cannot be reached: ${failure}`);
  }
}

/** Finds where each peer that answers is. One that is away matters only if all are. */
export async function checkPeers(home: Home, chainId: string, report: Report): Promise<Survey> {
  const options = { chainId, config: home.config, clock: systemClock };
  const sources = await sourcesOf(home, { chainId, selfId: await ownId(home) }, report);
  const probed = await Promise.all(
    sources.map(async (source) => ({
      source,
      probes: await Promise.all(
        source.addresses.map(async (peer) => ({ peer, ...(await probePeer(peer, options)) })),
      ),
    })),
  );
  const positions: Position[] = [];
  let seedAnswers = false;
  for (const { source, probes } of probed) {
    let answers = 0;
    for (const probe of probes) {
      if (!("failure" in probe)) {
        positions.push(probe);
      } else if (source.kind !== "seeds" || !givesAddresses(probe.failure)) {
        reportFailure(probe.peer, probe.failure, source, report);
        continue;
      }
      answers++;
    }
    if (answers === 0) continue;
    seedAnswers ||= source.kind === "seeds";
    report.add("ok", "peers", `${answers} of ${probes.length} ${source.kind} answer`);
  }
  const tried = sources.flatMap(({ kind, addresses }) => (addresses.length > 0 ? kind : []));
  return { positions, tried, seedAnswers };
}

/** A probe takes no addresses, so it is refused where the node would get some. */
function givesAddresses(failure: string): boolean {
  return failure === IS_SEED || failure.includes("no room");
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
