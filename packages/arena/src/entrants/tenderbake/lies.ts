import { type Effect, hashOf, type Machine, type Seat, send, sign } from "@quorate/protocols/kit";
import type { Ballot, Message, Proposal, Quorum } from "@quorate/protocols/tenderbake";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";

export function vote(seat: Seat, ballot: Ballot, type: Ballot["type"]): Message {
  return { kind: "vote", ...sign(seat, { ...ballot, type }), preendorsements: null };
}

function bothVotes(seat: Seat, ballot: Ballot): Message[] {
  return [vote(seat, ballot, "preendorse"), vote(seat, ballot, "endorse")];
}

/** The same proposal, but of a fresh value. */
export function rival(seat: Seat, proposal: Proposal, payload = seat.payload()): Proposal {
  const signed = sign(seat, { ...proposal.subject, digest: hashOf(payload) });
  return { ...proposal, ...signed, payload, preendorsements: null };
}

/** Proposes two values, and votes for whatever each node has been shown, whatever its lock. */
function equivocation(means: Means<Message>): Machine<Message> {
  const { seat, random, conditions } = means;
  const rivals = new WeakMap<Proposal, Proposal>();
  const inner = twisted(means, means.correct(), (message, to) => {
    if (message.kind === "vote") return [];
    if (message.kind !== "propose") return [send(to, message)];
    const other = rivals.get(message) ?? rival(seat, message);
    rivals.set(message, other);
    const shown = random.pick([message, other]);
    return [shown, ...bothVotes(seat, shown.subject)].map((it) => send(to, it));
  });
  return {
    buffered: 0,
    handle(input, nowMs) {
      const effects = inner.handle(input, nowMs);
      if (input.kind !== "message" || input.from === seat.index) return effects;
      if (input.message.kind !== "propose") return effects;
      const votes = bothVotes(seat, input.message.subject);
      const told = (it: Message): Effect<Message>[] =>
        random.some(nodesOf(conditions)).map((to) => send(to, it));
      return [...effects, ...votes.flatMap(told)];
    },
  };
}

/** Offers what the application refuses, and certificates that only its allies have signed. */
function forgery(means: Means<Message>): Machine<Message> {
  const { seat, allies, random, conditions } = means;
  function forged(subject: Ballot): Quorum {
    const real = allies.map((ally) => sign(ally, subject));
    const [{ signature } = sign(seat, subject)] = real;
    const claimed = nodesOf(conditions).map((signer) => ({ signer, signature }));
    return { subject, signatures: random.pick([real, [...real, ...real, ...real], claimed]) };
  }
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind === "propose") {
      const refused = rival(seat, message, `${INVALID} block`);
      return [refused, ...bothVotes(seat, refused.subject)].map((it) => send(to, it));
    }
    if (message.kind !== "vote") return [send(to, message)];
    const payload = seat.payload();
    const subject = { ...message.subject, digest: hashOf(payload) };
    const block = { payload, certificate: forged({ ...subject, type: "endorse" }) };
    const endorsable = { payload, certificate: forged({ ...subject, type: "preendorse" }) };
    const lie = random.pick<Message>([
      { kind: "preendorsements", endorsable },
      { kind: "chain", base: null, blocks: [block], endorsable, hasMore: false },
    ]);
    return [send(to, lie), send(to, message)];
  });
}

/** With each proposal, sends proposals and votes for other values, in its round and later ones. */
export function flood(rounds: number, valuesIn: (ahead: number) => number): Lie<Message> {
  return (means) =>
    twisted(means, means.correct(), (message, to) => {
      const all = [message];
      if (message.kind !== "propose") return [send(to, message)];
      for (let ahead = 0; ahead < rounds; ahead++) {
        const subject = { ...message.subject, round: message.subject.round + ahead };
        const proposals = Array.from({ length: valuesIn(ahead) }, () =>
          rival(means.seat, { ...message, subject }),
        );
        all.push(...proposals, ...proposals.flatMap((it) => bothVotes(means.seat, it.subject)));
      }
      return all.map((it) => send(to, it));
    });
}

function bearsOnCertificates(message: Message): boolean {
  return message.kind !== "pull";
}

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  "selective-release": (means) => selectively(means, bearsOnCertificates),
  forgery,
  flood: flood(4, () => 2),
};
