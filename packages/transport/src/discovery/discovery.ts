import { randomInt } from "node:crypto";
import type { Offer } from "@quorate/proto/exchange";
import type { Hello } from "@quorate/proto/link";
import type { HostPort, P2pConfig, PeerAddress } from "@quorate/runtime";
import type { Link, Peer } from "../link/link.ts";
import { type Guide, IS_SEED, type LocalNode } from "../p2p/hello.ts";
import { type AddressBook, MAX_SHARED } from "./book.ts";
import { wallMs } from "./book-file.ts";
import { Conversation } from "./conversation.ts";
import { isProven } from "./entry.ts";
import { dialable } from "./hosts.ts";
import { ownAddress } from "./own-address.ts";
import { Seeker } from "./seeker.ts";

/** A link that ends sooner does a peer no credit, and does not shorten the pause before the next. */
const LASTING_LINK_MS = 3000;
const OWN_NAME_KEPT_MS = 60_000;

/** Fills the book from hellos and from peers' answers, and answers others from it. */
export class Discovery implements Guide {
  readonly isSeed: boolean;
  private readonly seeker: Seeker;
  private readonly conversations = new Map<Link, Conversation>();
  private readonly openedMs = new Map<Link, number>();
  private own: HostPort = { host: "", port: 0 };
  private resolvedMs = -Infinity;
  private hasWarnedOfStrictness = false;

  constructor(
    private readonly p2p: P2pConfig,
    private readonly node: LocalNode,
    private readonly book: AddressBook,
    signal: AbortSignal,
  ) {
    this.isSeed = p2p.seedMode;
    this.seeker = new Seeker(p2p, node, book, () => this.askAnyPeer(), signal);
  }

  async findOwnAddress(): Promise<void> {
    this.resolvedMs = this.node.clock.elapsedMs();
    this.own = await ownAddress(this.p2p, this.node.logger);
  }

  start(): void {
    this.seeker.start();
  }

  stopped(): Promise<void> {
    return this.seeker.stopped();
  }

  offer(addresses: PeerAddress[] = []): Offer {
    if (this.node.clock.elapsedMs() - this.resolvedMs > OWN_NAME_KEPT_MS) {
      void this.findOwnAddress();
    }
    return { ...this.own, addresses };
  }

  share(askerId: string): PeerAddress[] {
    return this.book.share(askerId);
  }

  learn(addresses: readonly PeerAddress[], sourceHost: string): void {
    if (addresses.length === 0) return;
    for (const address of addresses) this.book.hear(address, sourceHost);
    if (this.book.entries().length === 0) this.explainEmptyBook(addresses);
    this.seeker.wake();
  }

  calledBy({ node: { id }, remoteHost }: Peer, { offer }: Hello): void {
    const { roster } = this.node;
    if (roster.isPersistent(id) || roster.isPrivate(id) || !offer?.port) return;
    const { host, port } = offer;
    const claimed = dialable({ id, host, port }, this.p2p.addrBookStrict);
    const address = claimed ?? { id, host: remoteHost, port };
    const entry = this.book.hear(address, remoteHost);
    if (!entry) this.explainEmptyBook([address]);
    // It is back, so how earlier dials went says little.
    else if (entry.failures > 0 || !isProven(entry)) entry.tries = Math.min(entry.tries, 1);
    this.seeker.wake();
  }

  reached(address: PeerAddress, { decline, offer }: Hello): void {
    if (decline === IS_SEED) this.book.forget(address.id);
    else this.book.prove(address, wallMs(this.node.clock));
    if (decline) this.learn(offer?.addresses.slice(0, MAX_SHARED) ?? [], address.host);
  }

  missed(id: string): void {
    if (!this.node.roster.linkTo(id)) this.book.doubt(id);
  }

  opened(link: Link): void {
    const { clock } = this.node;
    this.openedMs.set(link, clock.elapsedMs());
    // One that dialled first is never dialled, which would have proved its address.
    const configured = this.p2p.persistentPeers.find(({ id }) => id === link.node.id);
    if (configured && !link.outbound && !link.private) this.seeker.visit(configured);
    if (!link.exchanges) return;
    const conversation = new Conversation(link, this, clock);
    this.conversations.set(link, conversation);
    if (link.outbound) conversation.ask();
  }

  received(link: Link, payload: Uint8Array): void {
    this.conversations.get(link)?.receive(payload);
  }

  closed(link: Link): void {
    const { clock } = this.node;
    const reachedMs = link.outbound ? wallMs(clock) : undefined;
    const lastedMs = clock.elapsedMs() - (this.openedMs.get(link) ?? Infinity);
    if (lastedMs >= LASTING_LINK_MS) this.book.credit(link.node.id, lastedMs / 1000, reachedMs);
    this.conversations.get(link)?.end();
    this.conversations.delete(link);
    this.openedMs.delete(link);
    this.seeker.wake();
  }

  private askAnyPeer(): void {
    const conversations = [...this.conversations.values()];
    if (conversations.length > 0) conversations[randomInt(conversations.length)]?.ask();
  }

  /** The usual reason why a private network's nodes do not find each other. */
  private explainEmptyBook(addresses: readonly PeerAddress[]): void {
    const isLocal = (each: PeerAddress): boolean =>
      Boolean(dialable(each, false)) && !dialable(each, true);
    if (!this.p2p.addrBookStrict || this.hasWarnedOfStrictness) return;
    if (!addresses.some(isLocal) || this.book.entries().length > 0) return;
    this.hasWarnedOfStrictness = true;
    this.node.logger.warn(
      "ignoring addresses that are not public; on a private network set p2p.addr_book_strict = false",
    );
  }
}
