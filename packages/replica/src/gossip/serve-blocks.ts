// Offers blocks to a peer, and sends what it wants of them.
import type { Value } from "@quorate/consensus";
import { encodeProto } from "@quorate/proto/encode";
import { BlockPart } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";
import { PART_BYTES } from "@quorate/types";
import { sketchBytes } from "../height/block-sketch.ts";
import type { BlockSlot, PartSource } from "../height/block-slot.ts";
import type { Height } from "../height/height.ts";
import type { Peer, Wish } from "./peer.ts";

/** A block or sketch this small costs less to send twice than to ask for. */
const PUSH_BYTES = 8 * 1024;

type Content = Partial<Pick<BlockPart, "part" | "sketch" | "txs">>;
const NO_CONTENT = { part: undefined, sketch: undefined, txs: undefined };

function shouldPush(peer: Peer, value: Value, { isOwn, sealed, sketch }: BlockSlot): boolean {
  if (peer.sent.has(`push/${value}`) || peer.offers?.blocks.has(value)) return false;
  // A private peer is this site's validator, which has few other sources.
  if (isOwn || (sketch && peer.link.private)) return true;
  return (sketch ? sketchBytes(sketch.message) : (sealed?.bytes.length ?? Infinity)) <= PUSH_BYTES;
}

/** A block is offered from its first part on, so that it flows through a relay without a stop. */
export function sendOffers(peer: Peer, { slots, chain }: Height): void {
  const held = [...slots].filter(([, slot]) => slot.partCount > 0);
  if (held.every(([, slot]) => peer.offered.includes(slot))) return;
  peer.offered = held.map(([, slot]) => slot);
  const offers = held.map(([value, slot]) => {
    const pushed = shouldPush(peer, value, slot);
    if (pushed) peer.want(value, "sketch", Array(slot.id.parts.total).keys());
    peer.sent.add(`push/${value}`);
    return { blockId: slot.id, pushed };
  });
  peer.send({ $case: "offers", value: { height: chain.height, offers } });
}

/** Each message that can be made now. It is crossed off the wish as it is taken. */
function* contentsOf({ kind, indexes }: Wish, source: PartSource): Generator<Content> {
  const sketch = kind === "parts" ? undefined : source.sketch;
  if (kind === "txs") {
    while (sketch && indexes.size > 0) {
      yield { txs: { txs: sketch.takeTxs(indexes, PART_BYTES), reached: [] } };
    }
    indexes.clear();
  } else if (sketch && indexes.size === source.id.parts.total) {
    indexes.clear();
    yield { sketch: sketch.message };
  } else {
    for (const index of indexes) {
      const part = source.part(index);
      if (part && indexes.delete(index)) yield { part };
    }
  }
}

export function sendWanted(
  { wants, link }: Peer,
  height: number,
  sourceOf: (value: Value) => PartSource | undefined,
): void {
  for (const [value, wish] of wants) {
    if (link.congested(Channel.blockParts)) return;
    const source = sourceOf(value);
    for (const content of source ? contentsOf(wish, source) : []) {
      const message = { height, blockId: source?.id, ...NO_CONTENT, ...content };
      link.send(Channel.blockParts, encodeProto(BlockPart, message));
      if (link.congested(Channel.blockParts)) break;
    }
    if (!source || wish.indexes.size === 0) wants.delete(value);
  }
}
