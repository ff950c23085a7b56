import { StateAfter, SyncMessage } from "@quorate/proto/sync";
import { Channel } from "@quorate/transport";
import { packetOf } from "../network/packet.ts";
import type { Means, Twist } from "./twist.ts";

const BOASTED_HEIGHTS = 1_000_000;

function decoded<Message>(
  codec: { decode(bytes: Uint8Array): Message },
  bytes: Uint8Array,
): Message | undefined {
  try {
    return codec.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Claims to be far ahead of the latecomer, and answers it with silence or with a changed byte.
 * States stay whole: a peer that lies about what no hash covers holds state sync up by design.
 */
export function falseSync({ random, plan }: Means): Twist {
  const boasts = random.chance(0.5);
  return (packet, to) => {
    const { channel, payload, message } = packet;
    if (boasts && message?.$case === "position" && to === plan.latecomer?.place) {
      const height = message.value.height + BOASTED_HEIGHTS;
      return [packetOf({ ...message, value: { ...message.value, height } })];
    }
    const sync = channel === Channel.sync ? decoded(SyncMessage, payload) : undefined;
    if (sync?.sum?.$case !== "piece" || random.chance(0.3)) return [packet];
    if (random.chance(0.3)) return [];
    const { bytes, more } = sync.sum.value;
    if (bytes.length === 0 || decoded(StateAfter, bytes)?.outlook?.params) return [packet];
    const changed = Uint8Array.from(bytes);
    const at = random.between(0, bytes.length - 1);
    changed[at] = (bytes[at] as number) ^ (1 << random.between(0, 7));
    const sum = { $case: "piece", value: { bytes: changed, more } } as const;
    return [{ channel, payload: SyncMessage.encode({ ...sync, sum }).finish() }];
  };
}
