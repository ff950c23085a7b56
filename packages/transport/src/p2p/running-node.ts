import { randomBytes } from "node:crypto";
import { createSecureContext, type SecureContext, type SecureContextOptions } from "node:tls";
import type { Hello } from "@quorate/proto/link";
import type { Clock, Logger, P2pConfig, ServiceContext } from "@quorate/runtime";
import type { TransportContext } from "../context.ts";
import { BookFile } from "../discovery/book-file.ts";
import { Discovery } from "../discovery/discovery.ts";
import { PROTOCOL_VERSION } from "../link/limits.ts";
import { Roster, type RosterOptions } from "../link/roster.ts";
import type { NodeDescription, PeerHandlers } from "../peers.ts";
import { createLogThrottle } from "../throttle.ts";
import type { LocalNode } from "./hello.ts";
import { Listener } from "./listener.ts";
import type { PeerMetrics, Traffic } from "./metrics.ts";
import { Orders } from "./orders.ts";
import { keepDialling } from "./persistent.ts";

/** Only a node that listens has an address book, and needs a disk for it. */
export type PeerContext = TransportContext & Partial<Pick<ServiceContext, "disk">>;

interface NodeParts {
  readonly self: NodeDescription;
  readonly chainId: string;
  readonly identity: SecureContextOptions;
  readonly metrics: PeerMetrics;
  readonly handlers: PeerHandlers;
  readonly signal: AbortSignal;
}

/** Joins the roster, the listener, the diallers and discovery. */
export class RunningNode implements LocalNode {
  readonly hello: Hello;
  readonly identity: SecureContextOptions;
  readonly secureContext: SecureContext;
  readonly traffic: Traffic;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly roster: Roster;
  readonly guide: Discovery | undefined;
  readonly orders: Orders;
  private readonly p2p: P2pConfig;
  private readonly file: BookFile | undefined;
  private readonly listener: Listener;
  private readonly diallers: Promise<void>[] = [];

  constructor(
    private readonly parts: NodeParts,
    { config, clock, logger, disk }: PeerContext,
  ) {
    const { self, chainId } = parts;
    const { p2p } = config;
    this.hello = {
      protocol: PROTOCOL_VERSION,
      chainId,
      moniker: self.moniker,
      channels: [...self.channels],
      listenAddress: self.listenAddress,
      run: randomBytes(8).readBigUInt64BE(),
      recvRate: p2p.recvRate,
      offer: undefined,
      decline: "",
    };
    this.p2p = p2p;
    this.identity = parts.identity;
    this.secureContext = createSecureContext(parts.identity);
    this.traffic = parts.metrics.traffic;
    this.clock = clock;
    this.logger = logger;
    this.roster = new Roster(this.rosterOptions(), parts.handlers, clock);
    this.listener = new Listener(this);
    this.orders = new Orders(p2p, this, parts.signal);
    // A node that does not listen is hiding: no other key may make it talk to strangers.
    if (!p2p.laddr) return;
    if (!disk) throw new Error("a node that listens needs a disk for its address book");
    const { bans } = this.roster;
    const owner = { id: self.id, chainId, bans, isNamed: (id: string) => this.roster.isNamed(id) };
    this.file = new BookFile(owner, { config, clock, logger, disk });
    if (p2p.pex) this.guide = new Discovery(p2p, this, this.file.book, parts.signal);
  }

  async start(): Promise<void> {
    const { p2p, logger } = this;
    const { self, signal } = this.parts;
    await this.file?.load();
    await this.guide?.findOwnAddress();
    if (p2p.laddr) await this.listener.start(p2p.laddr);
    for (const address of p2p.persistentPeers) {
      if (address.id === self.id) {
        logger.warn({ peer: self.id }, "not dialling a persistent peer that is this node");
      } else {
        this.diallers.push(keepDialling(address, p2p.persistentPeersMaxDialPeriodMs, this, signal));
      }
    }
    this.guide?.start();
    if (!this.guide && (p2p.seeds.length > 0 || p2p.seedMode)) {
      const cause = p2p.laddr ? "p2p.pex is false" : "p2p.laddr is empty";
      logger.warn(`p2p.seeds and p2p.seed_mode have no effect, since ${cause}`);
    }
  }

  /** Once the signal is aborted, and the start is over. */
  async stop(): Promise<void> {
    await Promise.all([
      this.listener.stop(),
      this.guide?.stopped(),
      this.orders.ended(),
      ...this.diallers,
    ]);
    await this.file?.close();
  }

  private rosterOptions(): RosterOptions {
    const { p2p, logger } = this;
    const { self, metrics } = this.parts;
    const mayLog = createLogThrottle(this.clock);
    const level = (id: string): "info" | "debug" =>
      this.roster.isNamed(id) || mayLog() ? "info" : "debug";
    return {
      self,
      persistentIds: p2p.persistentPeers.map(({ id }) => id),
      privateIds: p2p.privatePeerIds,
      unconditionalIds: p2p.unconditionalPeerIds,
      maxInbound: p2p.maxNumInboundPeers,
      maxOutbound: p2p.maxNumOutboundPeers,
      sendRate: p2p.sendRate,
      opened: (link) => {
        metrics.countLink(link, 1);
        const { id, moniker } = link.node;
        logger[level(id)]({ peer: id, moniker, outbound: link.outbound }, "peer connected");
        this.guide?.opened(link);
      },
      closed: (link, reason) => {
        metrics.countLink(link, -1);
        logger[level(link.node.id)]({ peer: link.node.id, reason }, "peer disconnected");
        this.guide?.closed(link);
      },
      exchanged: (link, payload) => this.guide?.received(link, payload),
      banned: (id) => {
        this.file?.book.forget(id);
        this.file?.saveSoon();
      },
      handlerFailed: (err) => logger.error({ err }, "the handler of a closed link failed"),
    };
  }
}
