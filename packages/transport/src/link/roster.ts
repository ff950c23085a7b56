import { type Clock, messageOf } from "@quorate/runtime";
import type { NodeDescription, PeerHandlers } from "../peers.ts";
import { BAN_MS, Bans } from "./bans.ts";
import { crowdedOut } from "./crowding.ts";
import { Link, type LinkOwner, type Peer, type Wire } from "./link.ts";
import { Newcomers } from "./newcomers.ts";

/** For the peers that the operator named: a validator cannot do without its sentries. */
const SHORT_BAN_MS = 5000;

export const ALREADY_LINKED = "the two nodes already have a link";
export const NO_INBOUND_ROOM = "no room for inbound peers";
export const TOO_MANY_NEW_KEYS = "too many new node keys from the caller's subnet; try later";

/** The lists to which an operator can add while the node runs. */
type Standing = "persistent" | "unconditional";

export interface RosterOptions {
  readonly self: NodeDescription;
  readonly privateIds: readonly string[];
  readonly persistentIds: readonly string[];
  readonly unconditionalIds?: readonly string[];
  /** The limits leave out the peers in the three lists. */
  readonly maxInbound: number;
  readonly maxOutbound?: number;
  readonly sendRate?: number;
  opened?(link: Link): void;
  closed?(link: Link, reason: string): void;
  exchanged?(link: Link, payload: Uint8Array): void;
  /** Only for a peer that the operator did not name. */
  banned?(id: string): void;
  handlerFailed?(error: unknown): void;
}

/** A node's open links, at most one for each peer, and the rules for admitting another. */
export class Roster implements LinkOwner {
  readonly self: NodeDescription;
  readonly sendRate: number;
  readonly bans: Bans;
  private readonly links = new Map<string, Link>();
  private readonly departed: Link[] = [];
  private readonly named: Record<Standing, Set<string>>;
  private readonly newcomers: Newcomers;
  private stopped = false;

  constructor(
    private readonly options: RosterOptions,
    readonly handlers: PeerHandlers,
    readonly clock: Clock,
  ) {
    this.self = options.self;
    this.sendRate = options.sendRate ?? 0;
    this.bans = new Bans(clock);
    this.newcomers = new Newcomers(options.maxInbound, clock);
    this.named = {
      persistent: new Set(options.persistentIds),
      unconditional: new Set(options.unconditionalIds),
    };
  }

  /** A sentry that has only its validator is still cut off. */
  get isCutOff(): boolean {
    return [...this.links.values()].every((link) => link.private);
  }

  /** The links that count against a limit. */
  strangers(direction: "inbound" | "outbound"): Link[] {
    return [...this.links.values()].filter(
      (link) => link.outbound === (direction === "outbound") && !this.isNamed(link.node.id),
    );
  }

  linkTo(id: string): Link | undefined {
    return this.links.get(id);
  }

  isPrivate(id: string): boolean {
    return this.options.privateIds.includes(id);
  }

  isPersistent(id: string): boolean {
    return this.named.persistent.has(id);
  }

  isNamed(id: string): boolean {
    return this.isPrivate(id) || this.isPersistent(id) || this.named.unconditional.has(id);
  }

  name(id: string, standing: Standing): void {
    this.named[standing].add(id);
  }

  isBanned(id: string): boolean {
    return this.bans.has(id);
  }

  /** Why this node will have nothing to do with the other, room or no room. */
  objection(id: string): string | undefined {
    if (this.stopped) return "the node is stopping";
    if (id === this.self.id) return "both ends have the same node key";
    return this.isBanned(id) ? `node ${id} is banned for a while` : undefined;
  }

  /** Why the peer cannot be admitted, in words that make sense at both ends. */
  refusal(peer: Peer): string | undefined {
    const { id } = peer.node;
    const objection = this.objection(id);
    if (objection !== undefined) return objection;
    const existing = this.links.get(id);
    if (existing && !this.replaces(peer, existing)) return ALREADY_LINKED;
    if (existing?.outbound === peer.outbound) return undefined;
    if (peer.outbound) return this.hasRoom(id, "outbound") ? undefined : "enough outbound peers";
    if (!this.hasRoom(id, "inbound") && !this.displacedBy(peer)) return NO_INBOUND_ROOM;
    return !this.isNamed(id) && this.newcomers.mustWait(peer) ? TOO_MANY_NEW_KEYS : undefined;
  }

  hasRoom(id: string, direction: "inbound" | "outbound"): boolean {
    const { maxInbound, maxOutbound = Infinity } = this.options;
    const limit = direction === "inbound" ? maxInbound : maxOutbound;
    return this.isNamed(id) || this.strangers(direction).length < limit;
  }

  /** For a peer without a refusal. */
  admit(peer: Peer, wire: Wire): Link {
    this.links.get(peer.node.id)?.close("replaced by a newer link");
    this.displacedBy(peer)?.close("its place went to a peer from a less crowded subnet");
    this.announceDepartures();
    if (!this.isNamed(peer.node.id)) this.newcomers.admitted(peer);
    const link = new Link(peer, wire, this);
    this.links.set(peer.node.id, link);
    this.options.opened?.(link);
    try {
      this.handlers.connected(link);
    } catch (error) {
      link.close(messageOf(error));
    }
    return link;
  }

  ban(id: string, reason: string): void {
    this.bans.add(id, this.isNamed(id) ? SHORT_BAN_MS : BAN_MS);
    this.newcomers.banned(id);
    this.links.get(id)?.close(`banned: ${reason}`);
    if (!this.isNamed(id)) this.options.banned?.(id);
  }

  exchanged(link: Link, payload: Uint8Array): void {
    this.options.exchanged?.(link, payload);
  }

  closed(link: Link, reason: string): void {
    this.links.delete(link.node.id);
    this.departed.push(link);
    this.options.closed?.(link, reason);
    void Promise.resolve().then(() => this.announceDepartures());
  }

  /** Resolves once the handlers have heard of every link's end. */
  async stop(): Promise<void> {
    this.stopped = true;
    for (const link of this.links.values()) link.close("the node is stopping");
    await Promise.resolve();
  }

  /**
   * A peer that restarted, or dialled again, has lost the older link. When two nodes dial each
   * other at once, both keep the link that the lower id dialled.
   */
  private replaces(peer: Peer, existing: Link): boolean {
    if (peer.run !== existing.run || peer.outbound === existing.outbound) return true;
    const selfIsLower = this.self.id < peer.node.id;
    return peer.outbound === selfIsLower;
  }

  private displacedBy({ node, outbound, remoteHost }: Peer): Link | undefined {
    if (outbound || this.hasRoom(node.id, "inbound")) return undefined;
    return crowdedOut(this.strangers("inbound"), remoteHost);
  }

  private announceDepartures(): void {
    for (const link of this.departed.splice(0)) {
      try {
        this.handlers.disconnected(link);
      } catch (error) {
        this.options.handlerFailed?.(error);
      }
    }
  }
}
