import { ConsensusMessage, Votes } from "@quorate/proto/gossip";
import type { Vote } from "@quorate/proto/types";
import type { Cancel } from "@quorate/runtime";
import { tagOf } from "../traffic.ts";

/** Longer than any message of votes. Only the first byte is true: it tells the kind. */
function blank(kind: "votes" | "certificate"): ArrayBuffer {
  const bytes = new Uint8Array(1024 * 1024);
  bytes[0] = tagOf(kind);
  return bytes.buffer;
}

const BLANKS = { votes: blank("votes"), certificate: blank("certificate") };

/** Stands in for a message's bytes, of which it has only the kind and the length. */
type Parcel = Uint8Array & { message?: ConsensusMessage };

function varintBytes(value: number): number {
  return value < 128 ? 1 : 1 + varintBytes(value >>> 7);
}

/** Spares the encoding and decoding of each vote on each link, which are charged all the same. */
export function passVotesByReference(): Cancel {
  const { encode, decode } = ConsensusMessage;
  const sizes = new WeakMap<Uint8Array, number>();
  const sizeOf = (vote: Vote): number => {
    let size = sizes.get(vote.signature);
    if (size === undefined) {
      size = Votes.encode({ votes: [vote] }).finish().length;
      sizes.set(vote.signature, size);
    }
    return size;
  };

  Object.assign(ConsensusMessage, {
    encode(...[message, writer]: Parameters<typeof encode>): { finish(): Uint8Array } {
      const { sum } = message;
      if (sum?.$case !== "votes" && sum?.$case !== "certificate") return encode(message, writer);
      if (sum.value.more) return encode(message, writer);
      const body = sum.value.votes.reduce((bytes, vote) => bytes + sizeOf(vote), 0);
      const parcel: Parcel = new Uint8Array(BLANKS[sum.$case], 0, 1 + varintBytes(body) + body);
      parcel.message = message;
      return { finish: () => parcel };
    },
    decode(reader: Parameters<typeof decode>[0]): ConsensusMessage {
      const parcel: Parcel | undefined = Reflect.get(reader, "buf");
      return parcel?.message ?? decode(reader);
    },
  });
  return () => Object.assign(ConsensusMessage, { encode, decode });
}
