import { ConsensusMessage } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";

/** Votes include the other small consensus messages, and blocks include sync and evidence. */
export type Traffic = "voteBytes" | "certificateBytes" | "txBytes" | "blockBytes";

/** The first byte of every consensus message of this kind. */
export function tagOf($case: "votes" | "certificate"): number {
  return ConsensusMessage.encode({ sum: { $case, value: { votes: [] } } }).finish()[0] as number;
}

const CERTIFICATE_TAG = tagOf("certificate");

export function trafficOf(channel: Channel, payload: Uint8Array): Traffic {
  if (channel === Channel.txs) return "txBytes";
  if (channel !== Channel.consensus) return "blockBytes";
  return payload[0] === CERTIFICATE_TAG ? "certificateBytes" : "voteBytes";
}
