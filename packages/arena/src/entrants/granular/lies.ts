import { type Message, type Proposal, proposalOf, type Vote } from "@quorate/protocols/granular";
import { type Effect, hashOf, type Machine, type Seat, send, sign } from "@quorate/protocols/kit";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";
import { Hoard } from "./hoard.ts";

export function votesOf(allies: readonly Seat[], subject: Vote, to: number): Effect<Message>[] {
  return allies.map((ally) => send(to, { kind: "vote", vote: sign(ally, subject) }));
}

/** The proposal, with both votes of every faulty node. */
export function backed(allies: readonly Seat[], proposal: Proposal, to: number): Effect<Message>[] {
  const { height, view, value } = proposal.subject;
  return [
    send(to, { kind: "propose", proposal }),
    ...votesOf(allies, { type: "vote-1", height, view, value }, to),
    ...votesOf(allies, { type: "vote-2", height, view, value }, to),
  ];
}

/** As leader, gives groups of nodes different values, with no lock. It never relays the evidence. */
function equivocation(means: Means<Message>): Machine<Message> {
  const { seat, allies, random } = means;
  const sides = nodesOf(means.conditions).map((node) => node % random.between(2, 3));
  const rivals = new Map<string, Proposal>();
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "propose") return [send(to, message)];
    if (message.proposal.signer !== seat.index) return [];
    const { height, view } = message.proposal.subject;
    const key = `${height} ${view} ${sides[to]}`;
    const proposal = rivals.get(key) ?? proposalOf(seat, height, view, null);
    rivals.set(key, proposal);
    return backed(allies, proposal, to);
  });
}

/** Helps nodes to lock, hides the commits, and as leader offers a new value, in hope of a second. */
function ambush({ seat, allies }: Means<Message>): Machine<Message> {
  const hoard = new Hoard(allies);
  const offers = new Map<string, Proposal>();
  function answer(from: number, message: Message): Effect<Message>[] {
    hoard.hear(message);
    if (message.kind === "view-change") {
      return [send(from, { kind: "view-change", request: sign(seat, message.request.subject) })];
    }
    if (message.kind === "status") {
      const key = `${message.height} ${message.view}`;
      const proposal = offers.get(key) ?? proposalOf(seat, message.height, message.view, null);
      offers.set(key, proposal);
      return [send(from, { kind: "propose", proposal })];
    }
    if (message.kind !== "vote") return [];
    const { subject } = message.vote;
    if (subject.type === "vote-1") return votesOf(allies, subject, from);
    const commits = hoard.of("vote-2", subject.height);
    if (commits.every(({ payload }) => payload === commits[0]?.payload)) return [];
    return commits.map((commit, at) => send((from + at) % seat.size, { kind: "commit", commit }));
  }
  const isAlly = (node: number): boolean => allies.some(({ index }) => index === node);
  return {
    buffered: 0,
    handle: (input) =>
      input.kind === "message" && !isAlly(input.from) ? answer(input.from, input.message) : [],
  };
}

/** Sends commits and locks that lack a quorum or are for another value, and invalid values. */
function forgery(means: Means<Message>): Machine<Message> {
  const { seat, allies, random } = means;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind === "commit") {
      const commit = { ...message.commit, payload: `${INVALID} swap` };
      return [send(to, { kind: "commit", commit })];
    }
    if (message.kind === "propose" && message.proposal.signer === seat.index) {
      const { height, view } = message.proposal.subject;
      return backed(allies, proposalOf(seat, height, view, null, `${INVALID} value`), to);
    }
    if (message.kind !== "vote") return [send(to, message)];
    const payload = `${INVALID} forgery`;
    const subject = { ...message.vote.subject, value: hashOf(payload) };
    const { signature } = sign(seat, subject);
    const signers = nodesOf(means.conditions);
    const signatures = random.pick([
      allies.map((ally) => sign(ally, subject)),
      signers.map((signer) => ({ signer, signature })),
      signers.map(() => ({ signer: seat.index, signature })),
    ]);
    const forged = { certificate: { subject, signatures }, payload };
    return subject.type === "vote-1"
      ? [send(to, { kind: "locked", height: subject.height, lock: forged })]
      : [send(to, { kind: "commit", commit: forged })];
  });
}

const PRIZED: readonly Message["kind"][] = ["vote", "commit", "locked", "status", "view-changes"];

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  "selective-release": (means) => selectively(means, ({ kind }) => PRIZED.includes(kind)),
  ambush,
  forgery,
};
