import {
  type Config,
  formatHostPort,
  type HostPort,
  type P2pConfig,
  type SiteConfig,
} from "@quorate/runtime";
import { isReplica, isValidator, type Layout, type Member } from "./plan.ts";

export interface Network {
  readonly layout: Layout;
  readonly members: readonly Member[];
  nodeIdOf(member: Member): string;
}

export function httpUrl(address: HostPort): string {
  return `http://${formatHostPort(address)}`;
}

/** Whoever listens for peers is in the mesh. A validator that does not dials its own sentries. */
function peersOf(self: Member, { members, nodeIdOf }: Network): Partial<P2pConfig> {
  const isInMesh = self.listens.p2p !== undefined;
  const persistentPeers = members.flatMap((other) => {
    const address = other.listens.p2p;
    const isDialled = address && other !== self && (isInMesh || other.site === self.site);
    return isDialled ? [{ id: nodeIdOf(other), ...address }] : [];
  });
  const hidden = members.filter((other) => other.site === self.site && isValidator(other));
  const privatePeerIds = self.role === "sentry" ? hidden.map(nodeIdOf) : [];
  return { persistentPeers, privatePeerIds, pex: false };
}

function siteOf(self: Member, { layout, members }: Network): Partial<SiteConfig> {
  const others = members.filter((other) => other.site === self.site && other !== self);
  const find = (role: Member["role"]): Member["listens"] | undefined =>
    others.find((other) => other.role === role)?.listens;
  if (!layout.split) {
    if (self.role === "validator") {
      const host = find("sentry")?.site;
      return { mempool: host, evidence: host };
    }
    const isHost = self.role === "sentry" && self.listens.rpc !== undefined;
    return isHost ? { embed: ["mempool", "evidence", "rpc-gateway"] } : {};
  }
  const nats = find("nats")?.nats;
  const isReader = self.role === "evidence" || self.role === "rpc-gateway";
  return {
    natsUrl: nats && `nats://${formatHostPort(nats)}`,
    replicas: isReader ? others.filter(isReplica).flatMap(({ listens }) => listens.site ?? []) : [],
    mempool: self.role === "evidence" ? undefined : find("mempool")?.site,
    evidence: self.role === "mempool" ? undefined : find("evidence")?.site,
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
      .flatMap((other) => (other === self ? [] : (other.listens.rpc ?? [])))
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
