import { type Layout, type Member, membersOf } from "../devnet/plan.ts";

export type Target = "k8s" | "compose";

/** Each container has its own address, so these are the same in all. `k8s/base` repeats them. */
export const PORTS = {
  p2p: 26656,
  rpc: 26657,
  signer: 26659,
  metrics: 26660,
  site: 26670,
  nats: 4222,
  light: 8888,
};

export const ANY_HOST = "0.0.0.0";

export interface Container extends Member {
  readonly host: string;
  /** Its site's name, or its own for the light client. */
  readonly group: string;
}

/** A pod's name, and where others reach it. Gateways and the light client have a Service. */
function inKubernetes(
  group: string,
  role: Member["role"],
  ordinal: number,
): Pick<Container, "name" | "host"> {
  const workload = role === "light-client" ? role : `${group}-${role}`;
  const name = `${workload}-${ordinal}`;
  return { name, host: role === "sentry" ? `${name}.${workload}` : workload };
}

function inCompose(
  group: string,
  role: Member["role"],
  ordinal: number,
): Pick<Container, "name" | "host"> {
  const name =
    role === "light-client" ? role : `${group}-${role}${role === "sentry" ? ordinal : ""}`;
  return { name, host: name };
}

export const NAMING = { k8s: inKubernetes, compose: inCompose };

/** The members of a local network with a process for each service, each moved into a container. */
export function containersOf(
  layout: Layout,
  target: Target,
  nameOfSite: (site: number) => string,
): Container[] {
  const counts = new Map<string, number>();
  return membersOf({ ...layout, split: true }).map(({ site, role, listens }) => {
    const group = site === null ? role : nameOfSite(site);
    const ordinal = counts.get(`${group}/${role}`) ?? 0;
    counts.set(`${group}/${role}`, ordinal + 1);
    const listeners = (Object.keys(listens) as (keyof typeof listens)[]).map((listener) => {
      const isProxy = role === "light-client" && listener === "rpc";
      return [listener, { host: ANY_HOST, port: isProxy ? PORTS.light : PORTS[listener] }];
    });
    const place = NAMING[target](group, role, ordinal);
    return { ...place, group, site, role, listens: Object.fromEntries(listeners) };
  });
}
