/** In order of priority: a message overtakes those queued on the channels after its own. */
export const Channel = {
  /** Positions, proposals, votes and requests: small, and never held back. */
  consensus: 0x20,
  blockParts: 0x21,
  evidence: 0x38,
  /** Requests for old blocks, headers and snapshots, and their answers. */
  sync: 0x40,
  txs: 0x30,
} as const;
export type Channel = (typeof Channel)[keyof typeof Channel];

export interface NodeDescription {
  /** The hex address of the node's key, in lower case. Proved by the link; the rest is claimed. */
  readonly id: string;
  readonly moniker: string;
  readonly listenAddress: string;
  /** The channels on which the node wants messages. */
  readonly channels: readonly number[];
}

/** An authenticated link to one node. Each channel is ordered, and loses nothing while it lives. */
export interface PeerLink {
  readonly node: NodeDescription;
  readonly outbound: boolean;
  readonly remoteHost: string;
  /** A private peer's existence is never revealed. */
  readonly private: boolean;
  /**
   * Queues the message, unless the link is closed or the peer does not want the channel. A link
   * whose queues outgrow their hard limit is closed. The bytes must not be changed afterwards.
   */
  send(channel: Channel, payload: Uint8Array): void;
  /** True when senders should hold back on this channel until `drained`. */
  congested(channel: Channel): boolean;
  /** Drops a peer that provably misbehaved, and refuses it for a while. */
  ban(reason: string): void;
}

/** Never called from within a method of a link. At most one link to a node is open at a time. */
export interface PeerHandlers {
  connected(link: PeerLink): void;
  /** Only for the channels that this node wants. If this throws, the link closes. */
  received(link: PeerLink, channel: Channel, payload: Uint8Array): void;
  /** A congested channel has room again. */
  drained(link: PeerLink): void;
  disconnected(link: PeerLink): void;
}

export interface PeerNetwork {
  readonly self: NodeDescription;
  /** Listens, if configured to, and finds and dials peers for as long as it runs. */
  start(handlers: PeerHandlers): Promise<void>;
  stop(): Promise<void>;
}
