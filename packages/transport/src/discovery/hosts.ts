import { isIP } from "node:net";
import type { PeerAddress } from "@quorate/runtime";
import ipaddr from "ipaddr.js";

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");
/** Clouds' own services that lie outside the link-local range. */
const METADATA_RANGES = Object.values({
  alibaba: "100.100.100.200/32",
  aws: "fd00:ec2::/32",
  azure: "168.63.129.16/32",
  google: "fd20:ce::254/128",
  linode: "fd00:a9fe:a9fe::1/128",
  oracle: "fd00:c1::a9fe:a9fe/128",
  scaleway: "fd00:42::42/128",
}).map((range) => ipaddr.parseCIDR(range));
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

function isLocal(ip: Ip): boolean {
  return LOCAL_RANGES.includes(ip.range());
}

function isMetadata(ip: Ip): boolean {
  return METADATA_RANGES.some((range) => range[0].kind() === ip.kind() && ip.match(range));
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
  const isAllowed = isPublic(ip) || (!strict && isLocal(ip));
  return isAllowed && !isMetadata(ip) ? { id, host: ip.toString(), port } : undefined;
}

/** False for loopback, and for a link within the process, which has no address. */
export function isRemote(host: string): boolean {
  return isIP(host) !== 0 && parse(host)?.range() !== "loopback";
}

export function isNodeId(text: string): boolean {
  return /^[0-9a-f]{40}$/.test(text);
}

/**
 * Names the hosts that one party may well hold together: a /16, or /32 in IPv6. A local
 * network is all one subnet, so there each host counts by itself.
 */
export function subnetOf(host: string): string {
  const ip = parse(host);
  if (!ip) return "unknown";
  if (isLocal(ip)) return ip.toString();
  if ("octets" in ip) return `${ip.octets[0]}.${ip.octets[1]}.0.0/16`;
  return `${ip.parts[0]?.toString(16)}:${ip.parts[1]?.toString(16)}::/32`;
}
