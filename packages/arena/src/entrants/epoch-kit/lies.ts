import { type Message, type Proposal, proposalOf, voteFor } from "@quorate/protocols/epoch-kit";
import { broadcast, type Effect, type Machine, send } from "@quorate/protocols/kit";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";
import { Hoard } from "./hoard.ts";

/** As leader, gives each node one of the `rivals`, with its votes for it in every stage. */
function leadingWith(
  means: Means<Message>,
  rivals: (honest: Proposal, hoard: Hoard) => Proposal[],
): Machine<Message> {
  const { seat, allies, random } = means;
  const hoard = new Hoard(seat, allies);
  const made = new Map<Proposal, Proposal[]>();
  const inner = twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "proposal") return [send(to, message)];
    const choices = made.get(message) ?? rivals(message, hoard);
    made.set(message, choices);
    const proposal = random.pick(choices);
    const { slot, id } = proposal.block;
    const votes = allies.flatMap((ally) =>
      [1, 2, 3].map((stage) => voteFor(ally, slot, stage, id)),
    );
    return [proposal, ...votes].map((each) => send<Message>(to, each));
  });
  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind === "message") hoard.hear(input.message);
      return inner.handle(input, nowMs);
    },
  };
}

const equivocation: Lie<Message> = (means) =>
  leadingWith(means, (honest) => {
    const { seat, random } = means;
    const payload = random.chance(0.2) ? INVALID : seat.payload();
    return [honest, proposalOf(seat, honest.block.slot, honest.justify, payload)];
  });

/** Forks from one of the last few QCs, which may be one that no correct node has seen. */
const fork: Lie<Message> = (means) =>
  leadingWith(means, ({ block }, hoard) => [
    proposalOf(means.seat, block.slot, means.random.pick(hoard.all.slice(-6))),
  ]);

/** Keeps its votes to itself, and shows the QCs that they complete to some, late or never. */
const selectiveRelease: Lie<Message> = (means) => {
  const [inner, hoard] = [means.correct(), new Hoard(means.seat, means.allies)];
  const isVote = (effect: Effect<Message>): boolean =>
    effect.kind === "send" && effect.message.kind === "vote";
  const hoarder: Machine<Message> = {
    buffered: 0,
    handle(input, nowMs) {
      const effects = inner.handle(input, nowMs).filter((effect) => !isVote(effect));
      const qc = input.kind === "message" && hoard.hear(input.message);
      return qc ? [...effects, broadcast({ kind: "certificate", qc })] : effects;
    },
  };
  return selectively({ ...means, correct: () => hoarder }, () => true);
};

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  fork,
  twins,
  "selective-release": selectiveRelease,
};
