import { BlockPart, type Want } from "@quorate/proto/gossip";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import {
  type Block,
  type BlockId,
  encodeBlock,
  headerHash,
  type Part,
  splitIntoParts,
} from "@quorate/types";
import { Library } from "../adversary/library.ts";
import { valueOfHash } from "../check/ballots.ts";
import type { End } from "../network/end.ts";
import { type Message, type Packet, packetOf, readPacket } from "../network/packet.ts";

interface Line {
  readonly height: number;
  readonly places: readonly number[];
  readonly packet: Packet;
}

/**
 * The coalition's node. It runs no replica: it claims to be wherever each peer is, and says the lines
 * that are meant for that peer and height. A new link hears them all again, which undoes any crash.
 */
export class Mouthpiece implements PeerHandlers {
  readonly library = new Library();
  readonly #lines: Line[] = [];
  readonly #parts = new Map<string, readonly Part[]>();
  readonly #peers = new Map<PeerLink, { height: number; said: Set<Line> }>();

  say(height: number, places: readonly number[], packet: Packet): void {
    this.#lines.push({ height, places, packet });
    for (const link of this.#peers.keys()) this.#catchUp(link);
  }

  /** Serves the block from now on. */
  hold(block: Block): BlockId {
    const { header, parts } = splitIntoParts(encodeBlock(block));
    const hash = headerHash(block.header);
    this.#parts.set(valueOfHash(hash), parts);
    return { hash, parts: header };
  }

  connected(): void {}

  drained(): void {}

  disconnected(link: PeerLink): void {
    this.#peers.delete(link);
  }

  received(link: PeerLink, channel: Channel, payload: Uint8Array): void {
    const packet = readPacket(channel, payload);
    const { message } = packet;
    const reply = (sum: Message): void => link.send(Channel.consensus, packetOf(sum).payload);
    this.library.observe(packet);
    if (message?.$case === "want") this.#serve(link, message.value);
    if (message?.$case === "position") {
      reply(message);
      const said = this.#peers.get(link)?.said ?? new Set();
      this.#peers.set(link, { height: message.value.height, said });
      this.#catchUp(link);
    }
    if (message?.$case !== "offers") return;
    for (const { blockId, pushed } of message.value.offers) {
      if (pushed || this.#parts.has(valueOfHash(blockId?.hash))) continue;
      const missing = [...Array(blockId?.parts?.total).keys()];
      reply({ $case: "want", value: { height: message.value.height, blockId, missing } });
    }
  }

  #serve(link: PeerLink, { height, blockId }: Want): void {
    for (const part of this.#parts.get(valueOfHash(blockId?.hash)) ?? []) {
      const message = { height, blockId, part, sketch: undefined, txs: undefined };
      link.send(Channel.blockParts, BlockPart.encode(message).finish());
    }
  }

  #catchUp(link: PeerLink): void {
    const peer = this.#peers.get(link);
    for (const line of this.#lines) {
      const isDue = line.height === peer?.height && line.places.includes((link as End).to);
      if (!isDue || peer.said.has(line)) continue;
      peer.said.add(line);
      link.send(line.packet.channel, line.packet.payload);
    }
  }
}
