import type { Clock } from "@quorate/runtime";
import { isRemote, subnetOf } from "../discovery/hosts.ts";
import { Budget } from "./budget.ts";
import type { Peer } from "./link.ts";

/** More than the usual inbound places, which one subnet may fill when this node starts. */
const MIN_BURST = 64;
/** Longer than the dearest message takes to decode, after which its sender is banned. */
const NEW_KEY_EVERY_MS = 10_000;
/** Of keys, and of subnets. The one that linked longest ago is forgotten. */
const MAX_REMEMBERED = 4096;

function remember<Value>(oldestFirst: Map<string, Value>, key: string, value: Value): void {
  oldestFirst.delete(key);
  oldestFirst.set(key, value);
  const [oldest = key] = oldestFirst.keys();
  if (oldestFirst.size > MAX_REMEMBERED) oldestFirst.delete(oldest);
}

/** Keys are free, so a ban holds only if a subnet cannot bring new ones at any rate that it likes. */
export class Newcomers {
  private readonly knownIds = new Map<string, true>();
  private readonly budgets = new Map<string, Budget>();

  constructor(
    private readonly places: number,
    private readonly clock: Clock,
  ) {}

  mustWait(peer: Peer): boolean {
    const budget = this.isNew(peer) ? this.budgets.get(subnetOf(peer.remoteHost)) : undefined;
    // An overdraft of minus one: a whole link must be paid for.
    return budget !== undefined && budget.waitMs(-1) > 0;
  }

  admitted(peer: Peer): void {
    if (this.isNew(peer)) {
      const subnet = subnetOf(peer.remoteHost);
      const burst = Math.max(MIN_BURST, this.places);
      const budget =
        this.budgets.get(subnet) ?? new Budget(1000 / NEW_KEY_EVERY_MS, burst, this.clock);
      budget.spend(1);
      remember(this.budgets, subnet, budget);
    }
    remember(this.knownIds, peer.node.id, true);
  }

  /** Or a stock of keys could be gathered slowly, and then used in turn as their bans end. */
  banned(id: string): void {
    this.knownIds.delete(id);
  }

  private isNew({ node, outbound, remoteHost }: Peer): boolean {
    return !outbound && isRemote(remoteHost) && !this.knownIds.has(node.id);
  }
}
