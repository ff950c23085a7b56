import { subnetOf } from "../discovery/hosts.ts";

/**
 * The link that gives way to a caller when all places are taken: the newest of the subnet that holds
 * the most. That must hold two more than the caller's, so that no two peers can oust each other in turn.
 */
export function crowdedOut<Link extends { readonly remoteHost: string }>(
  oldestFirst: readonly Link[],
  callerHost: string,
): Link | undefined {
  const bySubnet = new Map<string, Link[]>();
  let most: Link[] = [];
  for (const link of oldestFirst) {
    const subnet = subnetOf(link.remoteHost);
    const ofSubnet = bySubnet.get(subnet) ?? [];
    bySubnet.set(subnet, ofSubnet);
    if (ofSubnet.push(link) > most.length) most = ofSubnet;
  }
  const callers = bySubnet.get(subnetOf(callerHost))?.length ?? 0;
  return most.length >= callers + 2 ? most.at(-1) : undefined;
}
