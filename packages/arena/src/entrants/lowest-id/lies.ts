import { type Effect, send } from "@quorate/protocols/kit";
import { childOf, type Message, ROOT, type SignedBlock } from "@quorate/protocols/lowest-id";
import { nodesOf } from "../../conditions.ts";
import type { Lie } from "../../entrant.ts";
import { silence, thenSilent, twins, twisted } from "../../lies/common.ts";

/** Tells each node of one of two children that it makes, of a recent block or of an old one. */
export const equivocation: Lie<Message> = (means) => {
  const { seat, random } = means;
  const blocks: SignedBlock[] = [ROOT];
  const rivals = new Map<string, SignedBlock>();
  return twisted(means, means.correct(), ({ kind, block }, to) => {
    if (blocks.at(-1) !== block) blocks.push(block);
    if (block.creator !== seat.index) return [];
    const parent = random.chance(0.3) ? undefined : blocks.find(({ id }) => id === block.parent);
    const rival = rivals.get(block.id) ?? childOf(seat, parent ?? random.pick(blocks));
    rivals.set(block.id, rival);
    return [send(to, { kind, block: random.pick([block, rival]) })];
  });
};

/** There are no certificates, so it withholds its blocks, and later shows them to a few. */
const withholding: Lie<Message> = ({ seat, conditions, random, correct }) => {
  const inner = correct();
  const held: Message[] = [];
  return {
    buffered: 0,
    handle(input, nowMs) {
      const effects: Effect<Message>[] = [];
      for (const effect of inner.handle(input, nowMs)) {
        if (effect.kind !== "send") effects.push(effect);
        else if (effect.message.block.creator === seat.index) held.push(effect.message);
      }
      if (input.kind !== "timer" || random.chance(0.6)) return effects;
      const to = random.pick(nodesOf(conditions));
      return [...effects, ...held.splice(0).map((message) => send(to, message))];
    },
  };
};

/** A low identifier can revoke at any time, so a deadline has meaning only if the lies end. */
export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation: thenSilent(equivocation),
  twins: thenSilent(twins),
  "selective-release": thenSilent(withholding),
};
