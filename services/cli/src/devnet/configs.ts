import {
  type Config,
  formatHostPort,
  type HostPort,
  type P2pConfig,
  type SiteConfig,
} from "@quorate/runtime";
import { isReplica, isValidator, type Layout, type Listener, type Member } from "./plan.ts";

export interface Network {
  readonly layout: Layout;
  readonly members: readonly Member[];
  nodeIdOf(member: Member): string;
}

export function httpUrl(address: HostPort): string {
  return `http://${formatHostPort(address)}`;
}

/** Up to twice this many others, the mesh is full. */
const NEIGHBOURS = 16;
/** Each is asked about every header. */
const MAX_WITNESSES = 8;

function addressOf(member: Member | undefined, listener: Listener): HostPort | undefined {
  const address = member?.listens[listener];
  return address && { host: member?.host ?? address.host, port: address.port };
}

/** In a ring, those nearby and those at a power of two, so that any two are a few hops apart. */
function neighboursOf(self: Member, ring: readonly Member[]): Member[] {
  const position = ring.indexOf(self);
  return ring.filter((_, other) => {
    const gap = Math.abs(position - other);
    const distance = Math.min(gap, ring.length - gap);
    return distance > 0 && (distance <= NEIGHBOURS || Number.isInteger(Math.log2(distance)));
  });
}

/** Whoever listens for peers is in the mesh. A validator that does not dials its own sentries. */
function peersOf(self: Member, { members, nodeIdOf }: Network): Partial<P2pConfig> {
  const mesh = members.filter(({ listens }) => listens.p2p);
  const dialled = self.listens.p2p
    ? neighboursOf(self, mesh)
    : mesh.filter(({ site }) => site === self.site);
  const persistentPeers = dialled.map((other) => ({
    id: nodeIdOf(other),
    ...(addressOf(other, "p2p") as HostPort),
  }));
  const hidden = members.filter((other) => other.site === self.site && isValidator(other));
  const privatePeerIds = self.role === "sentry" ? hidden.map(nodeIdOf) : [];
  return { persistentPeers, privatePeerIds, pex: false };
}

function siteOf(self: Member, { layout, members }: Network): Partial<SiteConfig> {
  const others = members.filter((other) => other.site === self.site && other !== self);
  const find = (role: Member["role"], listener: Listener = "site"): HostPort | undefined =>
    addressOf(
      others.find((other) => other.role === role),
      listener,
    );
  if (!layout.split) {
    if (self.role === "validator") {
      const host = find("sentry");
      return { mempool: host, evidence: host };
    }
    const isHost = self.role === "sentry" && self.listens.rpc !== undefined;
    return isHost ? { embed: ["mempool", "evidence", "rpc-gateway"] } : {};
  }
  const nats = find("nats", "nats");
  const isReader = self.role === "evidence" || self.role === "rpc-gateway";
  return {
    natsUrl: nats && `nats://${formatHostPort(nats)}`,
    replicas: isReader
      ? others.filter(isReplica).flatMap((other) => addressOf(other, "site") ?? [])
      : [],
    mempool: self.role === "evidence" ? undefined : find("mempool"),
    evidence: self.role === "mempool" ? undefined : find("evidence"),
  };
}

export function configOf(self: Member, network: Network, defaults: Config): Config {
  const { listens } = self;
  const shared: Config = {
    ...defaults,
    moniker: self.name,
    proxyApp: network.layout.app,
    instrumentation: { laddr: listens.metrics },
    p2p: { ...defaults.p2p, laddr: listens.p2p, ...(isReplica(self) && peersOf(self, network)) },
  };
  if (self.role === "light-client") {
    const [primary, ...witnesses] = network.members
      .flatMap((other) => (other === self ? [] : (addressOf(other, "rpc") ?? [])))
      .slice(0, 1 + MAX_WITNESSES)
      .map(httpUrl);
    const laddr = listens.rpc ?? defaults.light.laddr;
    return { ...shared, light: { ...defaults.light, laddr, primary, witnesses } };
  }
  return {
    ...shared,
    rpc: { ...defaults.rpc, laddr: listens.rpc ?? defaults.rpc.laddr },
    site: { ...defaults.site, laddr: listens.site, ...siteOf(self, network) },
  };
}
