import { messageOf, type P2pConfig, type PeerAddress, UserError } from "@quorate/runtime";
import { readKnownPeers } from "@quorate/transport";
import type { Home } from "../operate/home.ts";
import type { Report } from "./report.ts";

/** Enough to tell a live book from a dead one, without calling on a whole network. */
const KNOWN_PEERS_TRIED = 5;

/** One of the places from which a node takes the addresses that it dials. */
export interface Source {
  readonly kind: "persistent peers" | "seeds" | "peers from the address book";
  readonly addresses: readonly PeerAddress[];
}

export function discovers({ laddr, pex }: P2pConfig): boolean {
  return laddr !== undefined && pex;
}

/** Such a seed gives addresses, and is not meant to get blocks. */
export function isOnlySeed(p2p: P2pConfig): boolean {
  return p2p.seedMode && discovers(p2p) && p2p.persistentPeers.length === 0;
}

async function knownPeers(home: Home, chainId: string, report: Report): Promise<PeerAddress[]> {
  if (!home.config.p2p.laddr) return [];
  try {
    return await readKnownPeers(home, chainId);
  } catch (error) {
    if (error instanceof UserError) report.add("problem", "peers", error.message);
    else report.add("note", "peers", `the node does without its address book: ${messageOf(error)}`);
    return [];
  }
}

/** Only what the node itself would dial, and each node once. */
export async function sourcesOf(
  home: Home,
  { chainId, selfId }: { readonly chainId: string; readonly selfId: string | undefined },
  report: Report,
): Promise<Source[]> {
  const { p2p } = home.config;
  const known = await knownPeers(home, chainId, report);
  const seen = new Set([selfId]);
  const unseen = (addresses: readonly PeerAddress[]): PeerAddress[] =>
    addresses.filter(({ id }) => !seen.has(id) && seen.add(id));
  const persistent: Source = {
    kind: "persistent peers",
    addresses: p2p.persistentPeers.filter(({ id }) => id !== selfId),
  };
  if (!discovers(p2p)) {
    const cause = p2p.laddr ? "p2p.pex is false" : "p2p.laddr is empty";
    if (p2p.seeds.length > 0) report.add("note", "peers", `p2p.seeds is not used, since ${cause}`);
    return [persistent];
  }
  unseen(persistent.addresses);
  const seeds = unseen(p2p.seeds);
  const strangers = unseen(known.filter(({ id }) => !p2p.privatePeerIds.includes(id)));
  return [
    persistent,
    { kind: "seeds", addresses: seeds },
    { kind: "peers from the address book", addresses: strangers.slice(0, KNOWN_PEERS_TRIED) },
  ];
}
