import type { TxBatch } from "@quorate/proto/bus";
import { encodeProto } from "@quorate/proto/encode";
import { Txs } from "@quorate/proto/gossip";
import { EvidenceList } from "@quorate/proto/types";
import type { Cancel } from "@quorate/runtime";
import { type Bus, Channel, MAX_PAYLOAD_BYTES, type PeerLink, topics } from "@quorate/transport";
import { check, decodeProto, evidenceFromProto, txKey, withFieldLimit } from "@quorate/types";
import type { Peers } from "./peers.ts";
import type { RecentTxs } from "./recent-txs.ts";

/** Beyond this many, a batch forgets some of the nodes that it has reached, and they get it twice. */
const MAX_REACHED = 256;
/** Several times what the services put in one batch. */
const TX_BATCH = withFieldLimit(Txs, 16_384);
const EVIDENCE_LIST = withFieldLimit(EvidenceList, 131_072);
const NODE_ID = /^[0-9a-f]{40}$/;

/**
 * Carries transactions and evidence between the peers and the site's services. Only what a service
 * has checked goes out. A congested peer goes without, and the services announce again what stays.
 */
export class Relay {
  readonly #hidden: ReadonlySet<string>;

  constructor(
    private readonly bus: Bus,
    private readonly peers: Pick<Peers, "links">,
    private readonly recent: RecentTxs,
    private readonly selfId: string,
    privatePeerIds: readonly string[],
  ) {
    this.#hidden = new Set(privatePeerIds);
  }

  start(channels: readonly number[]): Cancel {
    const subscriptions = [
      channels.includes(Channel.txs) &&
        this.bus.subscribe(topics.txsAccepted, (batch) => this.#spreadTxs(batch)),
      channels.includes(Channel.evidence) &&
        this.bus.subscribe(topics.evidenceVerified, (list) => this.#spreadEvidence(list)),
    ];
    return () => {
      for (const cancel of subscriptions) if (cancel) cancel();
    };
  }

  takeTxs(from: PeerLink, payload: Uint8Array): void {
    const { txs, reached } = decodeProto(TX_BATCH, payload, "a batch of transactions");
    check(
      reached.length <= MAX_REACHED && reached.every((id) => NODE_ID.test(id)),
      "a batch of transactions has a malformed list of nodes",
    );
    const keys = txs.map(txKey);
    this.recent.add(keys, txs);
    this.bus.publish(topics.txsReceived, { txs, keys, reached: [from.node.id, ...reached] });
  }

  takeEvidence(payload: Uint8Array): void {
    const list = decodeProto(EVIDENCE_LIST, payload, "a list of evidence");
    for (const evidence of list.evidence) evidenceFromProto(evidence);
    this.bus.publish(topics.evidenceReceived, list);
  }

  #openLinks(channel: Channel): PeerLink[] {
    return this.peers.links.filter(
      (link) => link.node.channels.includes(channel) && !link.congested(channel),
    );
  }

  #spreadTxs({ txs, keys, reached }: TxBatch): void {
    this.recent.add(keys, txs);
    const targets = this.#openLinks(Channel.txs).filter(({ node }) => !reached.includes(node.id));
    if (targets.length === 0) return;
    const publicIds = targets.filter((link) => !link.private).map(({ node }) => node.id);
    const known = new Set([this.selfId, ...publicIds, ...reached]);
    const shown = [...known].filter((id) => !this.#hidden.has(id)).slice(0, MAX_REACHED);
    const payload = encodeProto(Txs, { txs, reached: shown });
    // Sending it would close every link. The site's own validator still proposes the transaction.
    if (payload.length > MAX_PAYLOAD_BYTES) return;
    for (const link of targets) link.send(Channel.txs, payload);
  }

  #spreadEvidence(list: EvidenceList): void {
    const payload = EvidenceList.encode(list).finish();
    for (const link of this.#openLinks(Channel.evidence)) link.send(Channel.evidence, payload);
  }
}
