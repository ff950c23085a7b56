import { BlockCommitted, TxBatch } from "@quorate/proto/bus";
import { EvidenceList } from "@quorate/proto/types";
import type { Cancel } from "@quorate/runtime";
import type { Codec } from "./calls.ts";

export interface Topic<Message> {
  readonly subject: string;
  readonly codec: Codec<Message>;
}

/** Announcements inside one site. They may be lost, so none is the only record of anything. */
export interface Bus {
  /** Never throws or waits. The message must not be changed afterwards. */
  publish<Message>(topic: Topic<Message>, message: Message): void;
  /** One publisher's messages arrive in order, never from within `publish`. */
  subscribe<Message>(topic: Topic<Message>, handler: (message: Message) => void): Cancel;
}

/** Publishers split batches at this size, half of what a NATS server accepts by default. */
export const BATCH_BYTES = 512 * 1024;

function topic<Message>(name: string, codec: Codec<Message>): Topic<Message> {
  return { subject: `quorate.${name}`, codec };
}

export const topics = {
  /** From each replica, once its application has committed the block. */
  blockCommitted: topic("block.committed", BlockCommitted),
  /** From a peer, unchecked, for the mempool. */
  txsReceived: topic("txs.received", TxBatch),
  /** From the mempool, checked, for the site's replicas to spread. */
  txsAccepted: topic("txs.accepted", TxBatch),
  /** From a peer, unchecked, for the evidence service. */
  evidenceReceived: topic("evidence.received", EvidenceList),
  /** From the evidence service, for the site's replicas to spread. */
  evidenceVerified: topic("evidence.verified", EvidenceList),
};
