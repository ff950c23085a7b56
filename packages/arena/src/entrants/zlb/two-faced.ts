import { type Effect, type Input, type Machine, send, timer } from "@quorate/protocols/kit";
import { type Claim, type Message, signClaim } from "@quorate/protocols/zlb";
import { type Conditions, nodesOf } from "../../conditions.ts";
import type { Means } from "../../entrant.ts";
import { membersOf } from "./faults.ts";

type Effects = Effect<Message>[];

const TWO_FACED = ["equivocation", "hit-and-run"];
/** The side whose face sent a message, which the allies know. */
const sideOfMessage = new WeakMap<Message, number>();

/** The first partition if it parts correct members, and otherwise every other correct node. */
export function sidesOf(conditions: Conditions): number[] {
  const correct = nodesOf(conditions).filter((node) => !(node in conditions.faulty));
  const cut = conditions.partitions[0]?.nodes ?? [];
  const members = membersOf(conditions).filter((node) => correct.includes(node));
  const parts = new Set(members.map((node) => cut.includes(node))).size === 2;
  return nodesOf(conditions).map((node) =>
    parts ? Number(cut.includes(node)) : Math.abs(correct.indexOf(node)) % 2,
  );
}

/**
 * Two correct nodes with one key, one for each side, in league with all others of their kind. A face
 * hears the other side only from `heardAtMs`. It passes on no proof, and votes nil in each step that
 * it skips: it is deceitful, so it never omits a step.
 */
export function twoFaced(
  { seat, conditions, correct }: Means<Message>,
  heardAtMs: (message: Message) => number = () => conditions.stableAtMs,
): Machine<Message> {
  const [faces, sides] = [[correct(), correct()], sidesOf(conditions)];
  const held = new Map<string, Input<Message>>();
  const nextStep = new Map<string, number>();

  function skipped(side: number, { chain, topic, type, round }: Claim): Claim[] {
    const [name, step] = [`${side} ${chain} ${topic}`, 2 * round + Number(type === "precommit")];
    const first = nextStep.get(name) ?? 0;
    nextStep.set(name, step + 1);
    return Array.from({ length: step - first }, (_, at) => ({
      ...{ chain, topic, round: Math.floor((first + at) / 2), block: null },
      type: (first + at) % 2 === 0 ? "prevote" : "precommit",
    }));
  }

  function edited(side: number, message: Message): Message | undefined {
    if (message.kind === "proofs") return undefined;
    if (message.kind !== "votes") return message;
    const [vote] = message.votes;
    if (vote?.signer !== seat.index) return undefined;
    const nils = skipped(side, vote.subject).map((claim) => signClaim(seat, claim));
    return { ...message, votes: [...nils, vote] };
  }

  function drive(side: number, input: Input<Message>, nowMs: number): Effects {
    return (faces[side] as Machine<Message>).handle(input, nowMs).flatMap((effect): Effects => {
      if (effect.kind === "timer") return [timer(effect.atMs, `${side}${effect.name}`)];
      const message = effect.kind === "send" && edited(side, effect.message);
      if (!message) return [];
      sideOfMessage.set(message, side);
      return nodesOf(conditions)
        .filter((node) => sides[node] === side || TWO_FACED.includes(conditions.faulty[node] ?? ""))
        .map((node) => send(node, message));
    });
  }

  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind === "start") return [0, 1].flatMap((side) => drive(side, input, nowMs));
      if (input.kind === "timer") {
        const due = held.get(input.name) ?? { ...input, name: input.name.slice(1) };
        return drive(Number(input.name[0]), due, nowMs);
      }
      const allied = sideOfMessage.get(input.message);
      if (allied !== undefined) return drive(allied, input, nowMs);
      const [near, atMs] = [sides[input.from] ?? 0, heardAtMs(input.message)];
      if (atMs <= nowMs) return [0, 1].flatMap((side) => drive(side, input, nowMs));
      const name = `${1 - near} held ${held.size}`;
      held.set(name, input);
      return [...drive(near, input, nowMs), timer(atMs, name)];
    },
  };
}
