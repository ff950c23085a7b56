import type { DialRequest } from "@quorate/proto/dial";
import { messageOf, type P2pConfig, type PeerAddress, peerAddress } from "@quorate/runtime";
import { CallError } from "../calls.ts";
import { dial } from "./dialler.ts";
import type { LocalNode } from "./hello.ts";
import { keepDialling } from "./persistent.ts";

/** Dials that have not ended, together with the peers that orders have named. */
const MAX_ORDERED_PEERS = 256;
/** The longest host name, with an id and a port. */
const MAX_ADDRESS_CHARS = 310;

function readAddress(text: string): PeerAddress {
  try {
    return peerAddress.read(text.length > MAX_ADDRESS_CHARS ? `${text.slice(0, 40)}…` : text, "");
  } catch (error) {
    throw new CallError("invalid", messageOf(error));
  }
}

/** Dials the peers that an operator names while the node runs. */
export class Orders {
  private readonly dials = new Set<Promise<void>>();
  private readonly diallingOnce = new Set<string>();
  private readonly named = new Set<string>();

  constructor(
    private readonly p2p: P2pConfig,
    private readonly node: LocalNode,
    private readonly signal: AbortSignal,
  ) {}

  dial(order: DialRequest): object {
    const { roster } = this.node;
    if (!this.p2p.laddr) {
      throw new CallError("invalid", "a node without p2p.laddr dials only p2p.persistent_peers");
    }
    if (this.named.size + this.diallingOnce.size + order.peers.length > MAX_ORDERED_PEERS) {
      throw new CallError("exhausted", `at most ${MAX_ORDERED_PEERS} peers can be added`);
    }
    const addresses = order.peers.map(readAddress).filter(({ id }) => id !== roster.self.id);
    const exposed = order.private && addresses.find(({ id }) => !roster.isPrivate(id));
    if (exposed) {
      const remedy = `add ${exposed.id} to p2p.private_peer_ids`;
      throw new CallError("invalid", `a peer is private only from the node's start: ${remedy}`);
    }
    for (const address of addresses) {
      if (order.unconditional || order.persistent) this.named.add(address.id);
      if (order.unconditional) roster.name(address.id, "unconditional");
      if (order.persistent && !roster.isPersistent(address.id)) this.watch(this.keep(address));
      else this.watch(this.once(address));
    }
    return {};
  }

  /** Once the signal is aborted. */
  async ended(): Promise<void> {
    await Promise.all(this.dials);
  }

  private keep(address: PeerAddress): Promise<void> {
    this.node.roster.name(address.id, "persistent");
    return keepDialling(address, this.p2p.persistentPeersMaxDialPeriodMs, this.node, this.signal);
  }

  private async once(address: PeerAddress): Promise<void> {
    const { id } = address;
    if (this.node.roster.linkTo(id) || this.diallingOnce.has(id)) return;
    this.diallingOnce.add(id);
    const { problem, declined } = await dial(address, this.node, this.signal, "link");
    this.diallingOnce.delete(id);
    const reason = problem ?? declined;
    if (reason !== undefined && !this.signal.aborted) {
      this.node.logger.warn({ peer: id, reason }, "an ordered dial made no link");
    }
  }

  private watch(dialling: Promise<void>): void {
    this.dials.add(dialling);
    void dialling.then(() => this.dials.delete(dialling));
  }
}
