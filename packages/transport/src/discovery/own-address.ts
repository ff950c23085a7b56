import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { type HostPort, type Logger, messageOf, type P2pConfig } from "@quorate/runtime";

const NOWHERE: HostPort = { host: "", port: 0 };

/**
 * Where others are told to dial this node. They take no names, so it resolves its own. An empty
 * host stands for the one that they see it call from.
 */
export async function ownAddress(p2p: P2pConfig, logger: Logger): Promise<HostPort> {
  const address = p2p.externalAddress ?? p2p.laddr;
  if (!address || p2p.seedMode) return NOWHERE;
  if (isIP(address.host)) return address;
  try {
    return { host: (await lookup(address.host)).address, port: address.port };
  } catch (error) {
    logger.warn({ host: address.host, why: messageOf(error) }, "this node's name does not resolve");
    return { host: "", port: address.port };
  }
}
