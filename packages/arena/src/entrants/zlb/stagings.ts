import type { Message } from "@quorate/protocols/zlb";
import { CALM, type Conditions, nodesOf } from "../../conditions.ts";
import type { Lie, Staging } from "../../entrant.ts";
import { thenSilent } from "../../lies/common.ts";
import { selfExposing } from "./scripts.ts";
import { FIRST_CHAIN } from "./settings.ts";
import { sidesOf, twoFaced } from "./two-faced.ts";

const HEALED_AT_MS = 2000;

/** The first nodes lie, and reach everyone. The others are in two parts until the network heals. */
function split(members: number, candidates: number, lies: string[], side: number[]): Conditions {
  const conditions = { ...CALM, validators: members + candidates, candidates };
  return {
    ...conditions,
    stableAtMs: HEALED_AT_MS,
    partitions: [{ fromMs: 0, toMs: HEALED_AT_MS, nodes: side }],
    synchronousLinks: lies.flatMap((_, liar) =>
      nodesOf(conditions).flatMap((node) => (node === liar ? [] : [[liar, node] as const])),
    ),
    faulty: { ...lies },
  };
}

export function tenSplit(liars: number): Conditions {
  return split(10, 4, Array(liars).fill("equivocation"), [7, 8, 9]);
}

/** The network is whole from the healing on, but for the nodes that go offline then. */
export function withOffline(offline: number[]): Staging<Message> {
  const conditions = tenSplit(4);
  const stops = thenSilent<Message>(({ correct }) => correct(), HEALED_AT_MS);
  const each = <Item>(item: Item): Record<number, Item> =>
    Object.fromEntries(offline.map((node) => [node, item]));
  return {
    conditions: { ...conditions, faulty: { ...conditions.faulty, ...each("silence") } },
    scripts: each(stops),
    forks: true,
  };
}

/** Each of the first two committees is split for a while, from its first message on. */
export function secondFork(): Staging<Message> {
  const liars = [0, 1, 4, 5];
  const conditions: Conditions = {
    ...CALM,
    ...{ validators: 8, candidates: 4, stableAtMs: 3 * HEALED_AT_MS },
    faulty: Object.fromEntries(liars.map((liar) => [liar, "equivocation"])),
  };
  const sides = sidesOf(conditions);
  const healedAtMs = new Map<string, number>();
  const script: Lie<Message> = (means) =>
    twoFaced(means, ({ chain }) => healedAtMs.get(chain) ?? 0);
  return {
    conditions,
    scripts: Object.fromEntries(liars.map((liar) => [liar, script])),
    route({ from, to, message: { chain }, sentAtMs }) {
      if (!healedAtMs.has(chain) && healedAtMs.size < 2) {
        healedAtMs.set(chain, sentAtMs + HEALED_AT_MS);
      }
      const isCut = !liars.includes(from) && !liars.includes(to) && sides[from] !== sides[to];
      return Math.max(0, isCut ? (healedAtMs.get(chain) ?? 0) - sentAtMs : 0) + 50;
    },
    forks: true,
  };
}

/** Nodes 5 to 9 prove the four liars and replace them. Only node 4 got the first block's precommits. */
export function lateBlock(): Staging<Message> {
  const stableAtMs = 2 * HEALED_AT_MS;
  const conditions = split(10, 4, Array(4).fill("double-voting"), [4]);
  const lying = selfExposing(HEALED_AT_MS / 2);
  return {
    conditions: { ...conditions, stableAtMs },
    scripts: { ...Array(4).fill(lying) },
    route({ from, to, message, sentAtMs }) {
      const first = message.kind === "votes" ? message.votes[0]?.subject : undefined;
      const isPrecommit =
        first?.type === "precommit" && first.topic === 1 && message.chain === FIRST_CHAIN;
      const isHeld = from === 4 || (to === 4 ? sentAtMs > 200 : isPrecommit);
      return Math.max(0, isHeld ? stableAtMs - sentAtMs : 0) + 50;
    },
    // A block that was output is put back at another place.
    forks: true,
  };
}

/** The liars take no part in the change until the network heals, so each survivor is alone. */
export function fourOfSix(): Staging<Message> {
  const stableAtMs = 10 * HEALED_AT_MS;
  const conditions = split(6, 4, Array(4).fill("double-voting"), [5]);
  return {
    conditions: { ...conditions, stableAtMs },
    scripts: { ...Array(4).fill(selfExposing(0)) },
    deadlineMs: stableAtMs + 5 * HEALED_AT_MS,
    route({ from, to, sentAtMs }) {
      const isHeld = from < 4 ? sentAtMs > 0 : from === 5 || to === 5;
      return Math.max(0, isHeld ? stableAtMs - sentAtMs : 0) + 50;
    },
  };
}
