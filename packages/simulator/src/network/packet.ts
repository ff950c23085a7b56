import { ConsensusMessage } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";

export type Message = NonNullable<ConsensusMessage["sum"]>;

export interface Packet {
  readonly channel: Channel;
  readonly payload: Uint8Array;
  /** The payload decoded, on the consensus channel. A liar's garbage has none. */
  readonly message?: Message | undefined;
}

export function packetOf(message: Message): Packet {
  const payload = ConsensusMessage.encode({ sum: message }).finish();
  return { channel: Channel.consensus, payload, message };
}

export function readPacket(channel: Channel, payload: Uint8Array): Packet {
  const message = channel === Channel.consensus ? ConsensusMessage.decode(payload).sum : undefined;
  return { channel, payload, message };
}
