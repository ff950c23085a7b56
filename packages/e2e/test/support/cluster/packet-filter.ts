// NetworkPolicies as the router's nftables rules. Whatever they refuse is remembered.
import { BlockList } from "node:net";
import { ofKind, selects } from "./manifests.ts";
import { SERVICE_RANGE } from "./network.ts";
import { translationRules } from "./services.ts";
import { pathOf } from "./tools.ts";

const REMEMBER = "meta l4proto { tcp, udp } add @refused { ip saddr . ip daddr . th dport }";

const TABLE = `table ip cluster {
  set refused { type ipv4_addr . ipv4_addr . inet_service; flags dynamic; size 65535; }
  chain services { type nat hook prerouting priority dstnat; }
  chain refuse { ${REMEMBER}; meta l4proto tcp reject with tcp reset; drop; }
  chain egress { }
  chain ingress { }
  chain forward {
    type filter hook forward priority filter
    ct state established,related accept
    ct state invalid drop
    jump egress
    jump ingress
  }
}`;

function isWithin(cidr, address) {
  if (cidr.includes(":")) return false;
  const [network, bits] = cidr.split("/");
  const list = new BlockList();
  list.addSubnet(network, Number(bits));
  return list.check(address);
}

function matches({ ipBlock, namespaceSelector, podSelector }, { address, pod }, namespace) {
  if (ipBlock) {
    // Some network plugins apply addresses only to outsiders, so nothing may rely on more.
    if (pod.namespace === namespace) return false;
    const { cidr, except = [] } = ipBlock;
    return isWithin(cidr, address) && !except.some((hole) => isWithin(hole, address));
  }
  const isInNamespace = namespaceSelector
    ? pod.namespace && selects(namespaceSelector, { "kubernetes.io/metadata.name": pod.namespace })
    : pod.namespace === namespace;
  return isInNamespace && selects(podSelector ?? {}, pod.labels);
}

const DIRECTIONS = {
  ingress: { type: "Ingress", list: "from", own: "daddr", other: "saddr" },
  egress: { type: "Egress", list: "to", own: "saddr", other: "daddr" },
};

function rulesFor(host, direction, objects, hosts) {
  const { type, list, own, other } = DIRECTIONS[direction];
  const { namespace, labels } = host.pod;
  const policies = ofKind(objects, "NetworkPolicy").filter(
    ({ metadata, spec }) =>
      metadata.namespace === namespace &&
      spec.policyTypes.includes(type) &&
      selects(spec.podSelector, labels),
  );
  if (policies.length === 0) return [];
  const allowed = policies
    .flatMap(({ spec }) => spec[direction] ?? [])
    .flatMap(({ [list]: peers, ports }) => {
      const addresses = hosts
        .filter((each) => !peers?.length || peers.some((peer) => matches(peer, each, namespace)))
        .map(({ address }) => address);
      if (addresses.length === 0) return [];
      const where = ports?.map(({ port, protocol = "TCP" }) => `${protocol} dport ${port}`) ?? [""];
      return where.map((port) => `ip ${other} { ${addresses} } ${port.toLowerCase()} return`);
    });
  return [...allowed, "goto refuse"].map((rule) => `ip ${own} ${host.address} ${rule}`);
}

export function rulesetOf(objects, hosts) {
  const policed = (direction) => hosts.flatMap((host) => rulesFor(host, direction, objects, hosts));
  const chains = {
    services: [...translationRules(objects, hosts), `ip daddr ${SERVICE_RANGE} ${REMEMBER}`],
    egress: policed("egress"),
    ingress: policed("ingress"),
  };
  return Object.entries(chains)
    .flatMap(([chain, rules]) => [
      `flush chain ip cluster ${chain}`,
      ...rules.map((rule) => `add rule ip cluster ${chain} ${rule}`),
    ])
    .join("\n");
}

export async function installFilter(router) {
  const nft = (...args) => router.run(pathOf("nft"), ...args);
  const load = (text) => router.run("sh", "-c", 'echo "$1" | "$0" -f -', pathOf("nft"), text);
  await load(TABLE);
  return {
    load,
    forget: () => nft("flush set ip cluster refused"),
    /** Each as `[from, to, port]`. */
    async refused() {
      const { nftables } = JSON.parse(await nft("--json", "list set ip cluster refused"));
      return (nftables.find(({ set }) => set).set.elem ?? []).map(({ concat }) => concat);
    },
  };
}
