// The lies of `tendermint` and `polc`, which have the same messages.
import { type Machine, send } from "@quorate/protocols/kit";
import {
  type Ballot,
  idOf,
  type Message,
  type ProposalMessage,
  proposalOf,
  voteOf,
} from "@quorate/protocols/rounds";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";

/** In place of its own votes, answers each correct node's vote with those that `answer` gives. */
function answering(
  means: Means<Message>,
  propose: (honest: ProposalMessage) => Message[],
  answer: (ballot: Ballot, node: number) => (string | null)[],
): Machine<Message> {
  const inner = twisted(means, means.correct(), (message, to) =>
    message.kind === "proposal" ? propose(message).map((each) => send(to, each)) : [],
  );
  return {
    buffered: 0,
    handle(input, nowMs) {
      const effects = inner.handle(input, nowMs);
      if (input.kind !== "message" || input.message.kind !== "vote") return effects;
      if (means.allies.some(({ index }) => index === input.from)) return effects;
      const { subject } = input.message.vote;
      const votes = answer(subject, input.from).map((block) =>
        voteOf(means.seat, { ...subject, block }),
      );
      return [...effects, ...votes.map((vote) => send(input.from, vote))];
    },
  };
}

/** Proposes several blocks, and tells each node that it voted as that node did, or nil, or both. */
function equivocation(means: Means<Message>): Machine<Message> {
  const { seat, random } = means;
  return answering(
    means,
    (honest) => [
      random.chance(0.7) ? honest : proposalOf(seat, honest.proposal.subject, seat.payload()),
    ],
    ({ block }) => random.pick([[block], [block], [null], [null, block]]),
  );
}

/** Helps one node to commit in round 0 and the rest in later rounds, so only locks keep them as one. */
function loneCommit(means: Means<Message>): Machine<Message> {
  const { seat, random, conditions } = means;
  const favourite = nodesOf(conditions).find((node) => !(node in conditions.faulty));
  const fresh = new WeakMap<Message, Message>();
  return answering(
    means,
    (honest) => {
      const { subject } = honest.proposal;
      const proposal = fresh.get(honest) ?? proposalOf(seat, subject, seat.payload());
      fresh.set(honest, proposal);
      return subject.round > 0 || random.chance(0.7) ? [proposal] : [];
    },
    ({ type, round, block }, node) => [
      round > 0 || type === "prevote" || node === favourite ? block : null,
    ],
  );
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
  "lone-commit": loneCommit,
  forgery,
};
