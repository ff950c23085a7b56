import { subnetOf } from "../discovery/hosts.ts";

/** In the order given. Of equal groups, the first to reach that size. */
export function largestGroup<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  const groups = new Map<string, Item[]>();
  let largest: Item[] = [];
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    if (group.push(item) > largest.length) largest = group;
  }
  return largest;
}

/**
 * The link that gives way to a caller when all places are taken: the newest of the subnet that holds
 * the most. That must hold two more than the caller's, so that no two peers can oust each other in turn.
 */
export function crowdedOut<Link extends { readonly remoteHost: string }>(
  oldestFirst: readonly Link[],
  callerHost: string,
): Link | undefined {
  const placed = oldestFirst.map((link) => ({ link, subnet: subnetOf(link.remoteHost) }));
  const most = largestGroup(placed, ({ subnet }) => subnet);
  const callers = subnetOf(callerHost);
  const beside = placed.filter(({ subnet }) => subnet === callers);
  return most.length >= beside.length + 2 ? most.at(-1)?.link : undefined;
}
