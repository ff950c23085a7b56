// The lies of `tendermint` and `polc`, which have the same messages.
import { type Machine, send } from "@quorate/protocols/kit";
import { idOf, type Message, proposalOf, voteOf } from "@quorate/protocols/rounds";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";

/** Proposes two blocks, and answers each node's vote with the same vote or with nil. */
function equivocation(means: Means<Message>): Machine<Message> {
  const { seat, random } = means;
  const inner = twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "proposal") return [];
    const rival = (): Message => proposalOf(seat, message.proposal.subject, seat.payload());
    return [send(to, random.chance(0.7) ? message : rival())];
  });
  return {
    buffered: 0,
    handle(input, nowMs) {
      const effects = inner.handle(input, nowMs);
      if (input.kind !== "message" || input.message.kind !== "vote") return effects;
      if (means.allies.some(({ index }) => index === input.from)) return effects;
      const { subject } = input.message.vote;
      const blocks = random.pick([[subject.block], [subject.block], [null], [null, subject.block]]);
      const votes = blocks.map((block) => voteOf(seat, { ...subject, block }));
      return [...effects, ...votes.map((vote) => send(input.from, vote))];
    },
  };
}

/** Proposes invalid blocks, claims polkas that never were, and signs decisions in others' names. */
function forgery(means: Means<Message>): Machine<Message> {
  const { seat, random, conditions } = means;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "proposal") return [send(to, message)];
    const { height, round } = message.proposal.subject;
    const payload = height % 2 === 0 ? `${INVALID} ${round}` : seat.payload();
    const type = random.pick(["prevote", "precommit"] as const);
    const subject = { type, height, round: Math.max(0, round - 1), block: idOf(height, payload) };
    const { signature } = message.proposal;
    const signatures = nodesOf(conditions).map((signer) => ({ signer, signature }));
    const certificate = { subject, signatures };
    return [
      send(to, proposalOf(seat, { height, round }, payload, round - 1, certificate)),
      send<Message>(to, { kind: "certificate", certificate, payload }),
    ];
  });
}

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  // Its votes too, since they complete the certificates.
  "selective-release": (means) => selectively(means, ({ kind }) => kind !== "proposal"),
  forgery,
};
