import { isIP } from "node:net";
import type { PeerAddress } from "@quorate/runtime";
import ipaddr from "ipaddr.js";

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");
/** Clouds' own services that lie outside the link-local range: Azure's, Alibaba's and AWS's. */
const METADATA_HOSTS = ["168.63.129.16", "100.100.100.200", "fd00:ec2::254"];
const LOCAL_RANGES = ["loopback", "private", "carrierGradeNat", "uniqueLocal"];

/** Node's check comes first, as ipaddr.js also takes `0x7f.1` and the like. */
function parse(host: string): Ip | undefined {
  return isIP(host) && !host.includes("%") && ipaddr.isValid(host)
    ? ipaddr.process(host)
    : undefined;
}

function isPublic(ip: Ip): boolean {
  return ip.range() === "unicast" && (ip.kind() === "ipv4" || ip.match(GLOBAL_IPV6));
}

/**
 * The address in its one spelling, if another node's word may make this one dial it. A name never
 * may, since it could resolve to anything.
 */
export function dialable(
  { id, host, port }: PeerAddress,
  strict: boolean,
): PeerAddress | undefined {
  const ip = parse(host);
  if (!ip || !isNodeId(id) || !Number.isInteger(port) || port < 1 || port > 65_535) return;
  const isAllowed = isPublic(ip) || (!strict && LOCAL_RANGES.includes(ip.range()));
  const spelt = ip.toString();
  return isAllowed && !METADATA_HOSTS.includes(spelt) ? { id, host: spelt, port } : undefined;
}

export function isNodeId(text: string): boolean {
  return /^[0-9a-f]{40}$/.test(text);
}

/**
 * Names the hosts that one party may well hold together: a public /16, or /32 in IPv6. A local
 * network is all one subnet, so there each host counts by itself.
 */
export function subnetOf(host: string): string {
  const ip = parse(host);
  if (!ip) return "unknown";
  if (!isPublic(ip)) return ip.toString();
  if ("octets" in ip) return `${ip.octets[0]}.${ip.octets[1]}.0.0/16`;
  return `${ip.parts[0]?.toString(16)}:${ip.parts[1]?.toString(16)}::/32`;
}
