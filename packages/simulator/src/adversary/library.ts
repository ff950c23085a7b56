import { concatBytes } from "@quorate/crypto";
import { BlockPart } from "@quorate/proto/gossip";
import type * as pb from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import { type Block, decodeBlock, type Part } from "@quorate/types";
import { valueOfHash } from "../check/ballots.ts";
import type { Packet } from "../network/packet.ts";

const REPLAYABLE_PACKETS = 400;

/** The adversaries see all traffic, and share what they see. */
export class Library {
  /** Every proposal that has been sent, once. */
  readonly proposals: pb.Proposal[] = [];
  /** The latest packets. */
  readonly packets: Packet[] = [];
  readonly #proposed = new Set<string>();
  readonly #parts = new Map<string, Map<number, Part>>();

  observe(packet: Packet): void {
    if (this.packets.push(packet) > REPLAYABLE_PACKETS) this.packets.shift();
    const { channel, payload, message } = packet;
    if (message?.$case === "proposal") {
      const key = `${message.value.round}/${valueOfHash(message.value.blockId?.hash)}`;
      if (!this.#proposed.has(key)) this.proposals.push(message.value);
      this.#proposed.add(key);
    }
    if (channel !== Channel.blockParts) return;
    const { blockId, part } = BlockPart.decode(payload);
    const value = valueOfHash(blockId?.hash);
    if (part) this.#parts.set(value, (this.#parts.get(value) ?? new Map()).set(part.index, part));
  }

  /** Undefined until all of its parts have been sent. */
  block(id: pb.BlockId | undefined): Block | undefined {
    const parts = [...(this.#parts.get(valueOfHash(id?.hash))?.values() ?? [])];
    if (parts.length !== id?.parts?.total) return undefined;
    return decodeBlock(
      concatBytes(parts.sort((a, b) => a.index - b.index).map(({ bytes }) => bytes)),
    );
  }
}
