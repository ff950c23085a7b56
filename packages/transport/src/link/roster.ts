import { type Clock, messageOf } from "@quorate/runtime";
import type { NodeDescription, PeerHandlers } from "../peers.ts";
import { Link, type LinkOwner, type Peer, type Wire } from "./link.ts";

const BAN_MS = 10 * 60_000;
/** For the peers that the operator named: a validator cannot do without its sentries. */
const SHORT_BAN_MS = 5000;
/** Ids cost nothing to make, so beyond this many the oldest ban is forgotten. */
const MAX_BANS = 4096;

export const ALREADY_LINKED = "the two nodes already have a link";

export interface RosterOptions {
  readonly self: NodeDescription;
  readonly privateIds: readonly string[];
  readonly persistentIds: readonly string[];
  readonly maxInbound: number;
  opened?(link: Link): void;
  closed?(link: Link, reason: string): void;
  handlerFailed?(error: unknown): void;
}

/** A node's open links, at most one for each peer, and the rules for admitting another. */
export class Roster implements LinkOwner {
  readonly self: NodeDescription;
  private readonly links = new Map<string, Link>();
  private readonly bannedUntilMs = new Map<string, number>();
  private readonly departed: Link[] = [];
  private stopped = false;

  constructor(
    private readonly options: RosterOptions,
    readonly handlers: PeerHandlers,
    readonly clock: Clock,
  ) {
    this.self = options.self;
  }

  linkTo(id: string): Link | undefined {
    return this.links.get(id);
  }

  isPrivate(id: string): boolean {
    return this.options.privateIds.includes(id);
  }

  isBanned(id: string): boolean {
    return (this.bannedUntilMs.get(id) ?? -Infinity) > this.clock.elapsedMs();
  }

  /** Why the peer cannot be admitted, in words that make sense at both ends. */
  refusal(peer: Peer): string | undefined {
    const { id } = peer.node;
    if (this.stopped) return "the node is stopping";
    if (id === this.self.id) return "both ends have the same node key";
    if (this.isBanned(id)) return `node ${id} is banned for a while`;
    const existing = this.links.get(id);
    if (existing) return this.replaces(peer, existing) ? undefined : ALREADY_LINKED;
    if (peer.outbound || this.isNamed(id)) return undefined;
    const strangers = [...this.links.values()].filter(
      (link) => !link.outbound && !this.isNamed(link.node.id),
    );
    return strangers.length < this.options.maxInbound ? undefined : "no room for inbound peers";
  }

  /** For a peer without a refusal. */
  admit(peer: Peer, wire: Wire): Link {
    this.links.get(peer.node.id)?.close("replaced by a newer link");
    this.announceDepartures();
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
    const lengthMs = this.isNamed(id) ? SHORT_BAN_MS : BAN_MS;
    this.bannedUntilMs.delete(id);
    this.bannedUntilMs.set(id, this.clock.elapsedMs() + lengthMs);
    const [oldest = id] = this.bannedUntilMs.keys();
    if (this.bannedUntilMs.size > MAX_BANS) this.bannedUntilMs.delete(oldest);
    this.links.get(id)?.close(`banned: ${reason}`);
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

  private isNamed(id: string): boolean {
    return this.isPrivate(id) || this.options.persistentIds.includes(id);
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
