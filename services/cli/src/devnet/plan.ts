import type { HostPort } from "@quorate/runtime";
import type { Role } from "../roles.ts";

export const PROTOCOLS = ["tendermint", "tenderbake"] as const;

/** The shape of a devnet. Its processes, their homes and their ports all follow from it. */
export interface Layout {
  /** Tendermint, if left out. */
  readonly protocol?: (typeof PROTOCOLS)[number] | undefined;
  readonly validators: number;
  readonly sentries: number;
  readonly split: boolean;
  readonly app: string;
  readonly basePort: number;
}

export const DEFAULT_LAYOUT: Layout = {
  validators: 4,
  sentries: 1,
  split: false,
  app: "kvstore",
  basePort: 26657,
};

/** More than one machine can run. These only keep a typing mistake from starting thousands. */
export const MAX_VALIDATORS = 100;
export const MAX_SENTRIES = 10;

export const LOOPBACK = "127.0.0.1";

export type Listener = "rpc" | "p2p" | "site" | "nats" | "metrics";

export interface Member {
  /** Also the name of its home and of its log. */
  readonly name: string;
  /** Null for the light client, which belongs to none. */
  readonly site: number | null;
  readonly role: Role | "nats" | "baker";
  readonly listens: Readonly<Partial<Record<Listener, HostPort>>>;
  /** The name under which others reach it, if that is not the host that it listens on. */
  readonly host?: string;
}

type Need = readonly [role: Member["role"], listeners: readonly Listener[], suffix?: number];

function needsOfSite({ protocol, sentries, split }: Layout): Need[] {
  if (protocol === "tenderbake") return [["baker", ["rpc", "p2p"]]];
  const eachSentry = (listeners: (index: number) => Listener[]): Need[] =>
    Array.from({ length: sentries }, (_, index) => ["sentry", listeners(index), index]);
  if (split) {
    return [
      ["nats", ["nats"]],
      ...eachSentry(() => ["p2p", "site"]),
      ["validator", sentries === 0 ? ["p2p", "site"] : []],
      ["mempool", ["site"]],
      ["evidence", ["site"]],
      ["rpc-gateway", ["rpc"]],
    ];
  }
  if (sentries === 0) return [["node", ["rpc", "p2p"]]];
  const listeners = (index: number): Listener[] => (index === 0 ? ["rpc", "p2p", "site"] : ["p2p"]);
  return [...eachSentry(listeners), ["validator", []]];
}

/**
 * Site N's gateway is on the base port plus N, the light client follows, and then all the rest.
 * Stored homes depend on these names and ports: a change needs a new layout format.
 */
export function membersOf(layout: Layout): Member[] {
  const { validators, basePort } = layout;
  const hasLight = layout.protocol !== "tenderbake";
  let nextPort = basePort + validators + Number(hasLight);
  function member(site: number | null, [role, listeners, suffix]: Need): Member {
    const all = role === "nats" ? listeners : [...listeners, "metrics"];
    const listens = all.map((listener) => {
      const port = listener === "rpc" ? basePort + (site ?? validators) : nextPort++;
      return [listener, { host: LOOPBACK, port }];
    });
    const name = site === null ? role : `site${site}-${role}${suffix ?? ""}`;
    return { name, site, role, listens: Object.fromEntries(listens) };
  }
  const sites = Array.from({ length: validators }, (_, site) =>
    needsOfSite(layout).map((need) => member(site, need)),
  );
  return [...sites.flat(), ...(hasLight ? [member(null, ["light-client", ["rpc"]])] : [])];
}

/** Without a gap, from the base port up. */
export function addressesOf(layout: Layout): HostPort[] {
  const addresses = membersOf(layout).flatMap(({ listens }) => Object.values(listens));
  return addresses.sort((first, second) => first.port - second.port);
}

export function isValidator({ role }: Member): boolean {
  return role === "validator" || role === "node" || role === "baker";
}

export function isReplica(member: Member): boolean {
  return isValidator(member) || member.role === "sentry";
}
