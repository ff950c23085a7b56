import { BlockPart } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";
import { blockIdFromProto, type Vote } from "@quorate/types";
import { START_TIME, seatsAt } from "../keys.ts";
import type { Packet } from "../network/packet.ts";
import { attempt } from "./attempt.ts";
import { phantomId, votesPacket } from "./forger.ts";
import { type Means, onEachRound, type Twist } from "./twist.ts";

/** Enough to break the bound on held votes, were they all kept. */
const FLOOD_VOTES = 40;

/** A sketch with a wrong byte: it either lacks a transaction for ever, or builds another block. */
function falsified(packet: Packet, random: Means["random"]): Packet {
  const message = attempt(() => BlockPart.decode(packet.payload));
  if (!message?.sketch) return packet;
  const field = random.pick(["before", "txHashes", "after"] as const);
  const bytes = message.sketch[field];
  const sketch = { ...message.sketch, [field]: bytes.with(-1, (bytes.at(-1) as number) ^ 1) };
  return { ...packet, payload: BlockPart.encode({ ...message, sketch }).finish() };
}

/** Offers blocks, and then keeps all or some of their parts, and spoils sketches. */
export function withholdParts({ random }: Means): Twist {
  const share = random.pick([0.5, 1]);
  return (packet) => {
    if (packet.channel !== Channel.blockParts) return [packet];
    return random.chance(share) ? [] : [random.chance(0.5) ? falsified(packet, random) : packet];
  };
}

/** Well-signed votes and proposals for rounds and heights to come, and many for the present one. */
export function flood({ forger, plan }: Means): Twist {
  const floods = new Map<number, Packet[]>();
  const make = (height: number): Packet[] => {
    const vote = (at: number, round: number, label: string): Vote =>
      forger.vote({
        type: "prevote",
        height: at,
        round,
        blockId: phantomId(label),
        timestamp: START_TIME,
      });
    const steps = Array.from({ length: FLOOD_VOTES }, (_, index) => index);
    return [
      votesPacket(steps.map((step) => vote(height, 2 + step, "later round"))),
      votesPacket(steps.map((step) => vote(height, 1, `value ${step}`))),
      votesPacket([vote(height + 1, 0, "next"), vote(height + 1_000_000, 2 ** 31 - 1, "far")]),
      forger.proposal(height, 2 ** 31 - 1, -1, phantomId("far")),
    ];
  };
  return onEachRound((height, round) => {
    if (round > 0 || !seatsAt(plan, height).includes(forger.validator)) return [];
    const packets = floods.get(height) ?? make(height);
    floods.set(height, packets);
    return packets;
  });
}

/** Repeats what anyone said earlier, as its own. */
export function replay({ random, library }: Means): Twist {
  return (packet) => {
    const old = random.pick(library.packets);
    const isWorthIt = old.message?.$case !== "position" && random.chance(0.3);
    return isWorthIt ? [packet, old] : [packet];
  };
}

/** Signs in other validators' names, or sends bytes that mean nothing. Either costs it the link. */
export function forge({ random, forger, library }: Means): Twist {
  return onEachRound((height, round) => {
    if (random.chance(0.7)) return [];
    if (random.chance(0.3)) {
      const payload = Uint8Array.from({ length: 40 }, () => random.between(0, 255));
      return [{ channel: random.pick(Object.values(Channel)), payload }];
    }
    const proposed = library.proposals.findLast((proposal) => proposal.height === height);
    const blockId = proposed ? blockIdFromProto(proposed.blockId) : undefined;
    const own = forger.vote({ type: "precommit", height, round, blockId, timestamp: START_TIME });
    const signature = own.signature.with(0, (own.signature[0] as number) ^ 1);
    return [votesPacket(forger.inAllNames({ ...own, signature }))];
  });
}
