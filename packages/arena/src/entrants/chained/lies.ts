import { type Message, proposerOf, ROOT_POLC } from "@quorate/protocols/chained";
import { type Effect, send } from "@quorate/protocols/kit";
import { nodesOf } from "../../conditions.ts";
import type { Lie } from "../../entrant.ts";
import { selectively, silence, twins } from "../../lies/common.ts";
import { Insider } from "./insider.ts";

/** Precommits whatever it sees, and proposes two blocks a height, on any recent fork and lock. */
const equivocation: Lie<Message> = ({ seat, conditions, random }) => {
  const insider = new Insider(seat);
  const others = nodesOf(conditions).filter((node) => node !== seat.index);
  let proposedHeight = 0;

  function propose(): Effect<Message>[] {
    const { height, blocks, tree, polcs } = insider;
    if (height <= proposedHeight || proposerOf(height, seat.size) !== seat.index) return [];
    proposedHeight = height;
    const pair = [0, 1].map(() => {
      const parent = random.pick(blocks.filter(({ slot }) => slot < height).slice(-4));
      const locks = [...tree.ancestry(parent.id)].flatMap(({ id }) => polcs.get(id) ?? []);
      return insider.make(parent.id, height, locks[random.pick([0, 0, 1])] ?? ROOT_POLC);
    });
    return others.flatMap((to) =>
      (random.chance(0.7) ? pair : pair.toReversed()).map((block) =>
        send<Message>(to, { kind: "proposal", block }),
      ),
    );
  }

  return {
    buffered: 0,
    handle(input) {
      if (input.kind !== "message") return propose();
      const { from, message } = input;
      const effects = insider.hear(from, message);
      if (message.kind === "proposal") effects.push(insider.vote(message.block));
      const polc = message.kind === "vote" && insider.polcs.get(message.block);
      if (polc)
        effects.push(...random.some(others).map((to) => send<Message>(to, { kind: "polc", polc })));
      return [...effects, ...propose()];
    },
  };
};

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  "selective-release": (means) =>
    selectively(means, ({ kind }) => kind === "polc" || kind === "skip"),
};
