import { concatBytes, hashKeys } from "@quorate/crypto";
import { BlockPart, type Sketch, Txs } from "@quorate/proto/gossip";
import type * as pb from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import { type Block, decodeBlock, fillIn, type Part, txKey } from "@quorate/types";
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
  readonly #sketches = new Map<string, Sketch>();
  readonly #txs = new Map<string, Uint8Array>();

  observe(packet: Packet): void {
    if (this.packets.push(packet) > REPLAYABLE_PACKETS) this.packets.shift();
    const { channel, payload, message } = packet;
    if (message?.$case === "proposal") {
      const key = `${message.value.round}/${valueOfHash(message.value.blockId?.hash)}`;
      if (!this.#proposed.has(key)) this.proposals.push(message.value);
      this.#proposed.add(key);
    }
    if (channel === Channel.txs)
      for (const tx of Txs.decode(payload).txs) this.#txs.set(txKey(tx), tx);
    if (channel !== Channel.blockParts) return;
    const { blockId, part, sketch } = BlockPart.decode(payload);
    const value = valueOfHash(blockId?.hash);
    if (sketch) this.#sketches.set(value, sketch);
    if (part) this.#parts.set(value, (this.#parts.get(value) ?? new Map()).set(part.index, part));
  }

  /** Undefined until all of its parts have been sent, or its sketch and its transactions. */
  block(id: pb.BlockId | undefined): Block | undefined {
    const sketch = this.#sketches.get(valueOfHash(id?.hash));
    const txs = sketch ? hashKeys(sketch.txHashes).map((key) => this.#txs.get(key)) : [];
    if (sketch && txs.every((tx) => tx !== undefined)) return decodeBlock(fillIn(sketch, txs));
    const parts = [...(this.#parts.get(valueOfHash(id?.hash))?.values() ?? [])];
    if (parts.length !== id?.parts?.total) return undefined;
    return decodeBlock(
      concatBytes(parts.sort((a, b) => a.index - b.index).map(({ bytes }) => bytes)),
    );
  }
}
