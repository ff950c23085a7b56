import {
  type Effect,
  hashOf,
  type Machine,
  type Seat,
  send,
  sign,
  timer,
} from "@quorate/protocols/kit";
import {
  type Candidate,
  type Message,
  type Proposal,
  proposalOf,
  type Vote,
  voteOf,
} from "@quorate/protocols/lockstep";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";
import { Hoard } from "./hoard.ts";

export const BOTH_STAGES: readonly Vote["type"][] = ["stage-1", "stage-2"];

export function fresh(seat: Seat, height: number, round: number): Proposal {
  return proposalOf(seat, height, round, { payload: seat.payload(), certificate: null });
}

/** The proposal, with these votes for it. */
export function backed(
  proposal: Proposal,
  to: number,
  voters: readonly Seat[],
  stages: readonly Vote["type"][],
): Effect<Message>[] {
  const { height, round, block } = proposal.subject;
  const votes = voters.flatMap((seat) =>
    stages.map((type) => voteOf(seat, { type, height, round, block })),
  );
  return [{ kind: "propose", proposal } as const, ...votes].map((message) => send(to, message));
}

/** As leader, ignores all certificates, and backs one new block to some and another to the rest. */
function equivocation(means: Means<Message>): Machine<Message> {
  const { seat, allies, random } = means;
  let rivals: Proposal[] = [];
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "propose") return [send(to, message)];
    const { height, round } = message.proposal.subject;
    if (rivals[0]?.subject.round !== round) rivals = [0, 1].map(() => fresh(seat, height, round));
    return backed(random.pick(rivals), to, allies, BOTH_STAGES);
  });
}

/** Also completes certificates in private, and shows each to some nodes within two rounds. */
function selectiveRelease(means: Means<Message>): Machine<Message> {
  const { allies, conditions, random } = means;
  const inner = selectively(means, ({ kind }) => kind !== "propose");
  const hoard = new Hoard(allies);
  const releases = new Map<string, Effect<Message>[]>();
  return {
    buffered: 0,
    handle(input, nowMs) {
      const released = input.kind === "timer" && releases.get(input.name);
      if (released) return released;
      const effects = inner.handle(input, nowMs);
      const candidate = input.kind === "message" && hoard.hear(input.message);
      if (!candidate) return effects;
      const [name, chosen] = [`hoarded ${releases.size}`, random.some(nodesOf(conditions))];
      releases.set(
        name,
        chosen.map((to) => send(to, { kind: "candidate", candidate })),
      );
      return [...effects, timer(nowMs + random.between(0, 8 * conditions.delayMs[1]), name)];
    },
  };
}

/** Hides a commit until it leads, shows it to one node, and backs a new block to the rest. */
function ambush({ seat, allies, conditions, random }: Means<Message>): Machine<Message> {
  const [hoard, roundMs] = [new Hoard(allies), 4 * conditions.delayMs[1]];
  const correct = nodesOf(conditions).filter((node) => !(node in conditions.faulty));
  // Early enough for the commit to be applied as the round before ends.
  const before = (round: number): Effect<Message> =>
    timer(round * roundMs - conditions.delayMs[1] / 2, String(round));
  let hidden: Candidate | undefined;
  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind === "start") return [before(seat.index + seat.size)];
      if (input.kind === "message") {
        const { from, message } = input;
        const completed = hoard.hear(message);
        if (completed?.certificate?.subject.type === "stage-2") hidden = completed;
        if (message.kind !== "propose" || from === seat.index) return [];
        return random
          .some(correct, 0.7)
          .flatMap((to) => backed(message.proposal, to, allies, ["stage-1"]));
      }
      const [round, height] = [Number(input.name), hidden?.certificate?.subject.height ?? 1];
      if (nowMs < round * roundMs) {
        const shown = hidden
          ? [send<Message>(random.pick(correct), { kind: "candidate", candidate: hidden })]
          : [];
        return [...shown, timer(round * roundMs, input.name)];
      }
      const proposal = fresh(seat, height, round);
      return [
        ...correct.flatMap((to) => backed(proposal, to, allies, BOTH_STAGES)),
        before(round + seat.size),
      ];
    },
  };
}

/** Sends certificates that lack a quorum or are for another block, and proposes invalid blocks. */
function forgery(means: Means<Message>): Machine<Message> {
  const { seat, allies, conditions, random } = means;
  const payload = `${INVALID} forgery`;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind === "candidate") {
      return [send(to, { kind: "candidate", candidate: { ...message.candidate, payload } })];
    }
    if (message.kind === "propose") {
      const { height, round } = message.proposal.subject;
      const proposal = proposalOf(seat, height, round, { payload, certificate: null });
      return backed(proposal, to, allies, BOTH_STAGES);
    }
    const subject = { ...message.vote.subject, block: hashOf(payload) };
    const { signature } = sign(seat, subject);
    const signatures = random.pick([
      allies.map((ally) => sign(ally, subject)),
      nodesOf(conditions).map((signer) => ({ signer, signature })),
      nodesOf(conditions).map(() => ({ signer: seat.index, signature })),
    ]);
    const candidate = { payload, certificate: { subject, signatures } };
    return [send(to, { kind: "candidate", candidate })];
  });
}

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  "selective-release": selectiveRelease,
  ambush,
  forgery,
};
