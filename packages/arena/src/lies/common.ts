// Lies that need no knowledge of a protocol, and the means to build those that do.
import type { Effect, Machine } from "@quorate/protocols/kit";
import { nodesOf } from "../conditions.ts";
import type { Lie, Means } from "../entrant.ts";

export function silence<Message>(): Machine<Message> {
  return { handle: () => [], buffered: 0 };
}

/** Tells the lie until that time, which is stability unless given, and is silent from then on. */
export function thenSilent<Message>(lie: Lie<Message>, endMs?: number): Lie<Message> {
  return (means) => {
    const inner = lie(means);
    const silentFromMs = endMs ?? means.conditions.stableAtMs;
    return {
      buffered: 0,
      handle: (input, nowMs) => (nowMs < silentFromMs ? inner.handle(input, nowMs) : []),
    };
  };
}

/** Runs a machine, and does what `twist` gives in place of each message to another node. */
export function twisted<Message>(
  { seat, conditions }: Means<Message>,
  inner: Machine<Message>,
  twist: (message: Message, to: number, nowMs: number) => Effect<Message>[],
): Machine<Message> {
  return {
    buffered: 0,
    handle: (input, nowMs) =>
      inner.handle(input, nowMs).flatMap((effect) => {
        if (effect.kind !== "send") return [effect];
        return (effect.to === "all" ? nodesOf(conditions) : [effect.to]).flatMap((to) =>
          to === seat.index ? [{ ...effect, to }] : twist(effect.message, to, nowMs),
        );
      }),
  };
}

/** Two correct nodes with one key. Each talks with its own part of the network, or with all of it. */
export function twins<Message>({
  seat,
  conditions,
  random,
  correct,
}: Means<Message>): Machine<Message> {
  const sidesOf = nodesOf(conditions).map(() => random.pick([[0], [0], [1], [1], [0, 1]]));
  const pair = [correct(), correct()];
  const drive: (
    side: number,
    ...args: Parameters<Machine<Message>["handle"]>
  ) => Effect<Message>[] = (side, input, nowMs) => {
    const effects: Effect<Message>[] = [];
    const inputs = [input];
    for (const next of inputs) {
      for (const effect of pair[side]?.handle(next, nowMs) ?? []) {
        if (effect.kind === "timer") effects.push({ ...effect, name: `${side}${effect.name}` });
        if (effect.kind !== "send") continue;
        for (const to of effect.to === "all" ? nodesOf(conditions) : [effect.to]) {
          if (to === seat.index)
            inputs.push({ kind: "message", from: to, message: effect.message });
          else if (sidesOf[to]?.includes(side)) effects.push({ ...effect, to });
        }
      }
    }
    return effects;
  };
  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind === "timer") {
        return drive(Number(input.name[0]), { ...input, name: input.name.slice(1) }, nowMs);
      }
      const sides = input.kind === "message" ? (sidesOf[input.from] ?? []) : [0, 1];
      return sides.flatMap((side) => drive(side, input, nowMs));
    },
  };
}

/** Shows the messages that `isPrized` picks to some nodes at once, and to others late or never. */
export function selectively<Message>(
  means: Means<Message>,
  isPrized: (message: Message) => boolean,
): Machine<Message> {
  const { random, conditions } = means;
  const held = new Map<string, Effect<Message>>();
  const inner = twisted(means, means.correct(), (message, to, nowMs) => {
    const effect = { kind: "send", to, message } as const;
    if (!isPrized(message) || random.chance(0.4)) return [effect];
    if (random.chance(0.4)) return [];
    const name = `release ${held.size}`;
    held.set(name, effect);
    return [{ kind: "timer", atMs: nowMs + random.between(0, 20 * conditions.delayMs[1]), name }];
  });
  return {
    buffered: 0,
    handle(input, nowMs) {
      const released = input.kind === "timer" && held.get(input.name);
      return released ? [released] : inner.handle(input, nowMs);
    },
  };
}
