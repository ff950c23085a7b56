// Attempts to keep four nodes from deciding. Z is faulty, and node r mod 4 proposes in round r.
import { broadcast, send } from "@quorate/protocols/kit";
import { type Message, proposalOf, subjectOf, voteOf } from "@quorate/protocols/rounds";
import type { Staging } from "../../entrant.ts";
import { QUICK_MS, scripted } from "./puppet.ts";

/** A locks X in round 0, and B locks Y in round 1. Z claims that polka for X, and falls silent. */
export function splitLocks(): Staging<Message> {
  const [A, B, Z, C] = [0, 1, 2, 3];
  return scripted(
    {
      faulty: Z,
      answer: (node, { type, round }) =>
        type === "prevote" && node === [A, B][round] ? "same" : undefined,
      propose: (seat, round, seen) =>
        round === 2
          ? [broadcast(proposalOf(seat, { height: 1, round }, seen.get(0) ?? "", 1))]
          : [],
    },
    5000,
    ({ to, message }) =>
      message.kind === "certificate" ||
      (message.kind === "proposal" && to === C && message.proposal.subject.round === 0),
  );
}

/** Z completes polkas for A and C in turn, so each one's proof is older than the other's lock. */
export function hiddenPolkas(): Staging<Message> {
  const [Z, A, B, C] = [0, 1, 2, 3];
  return scripted({
    faulty: Z,
    answer(node, { type, round }) {
      const favoured = round === 0 ? C : round % 4;
      return type === "prevote" && node === favoured && node !== B ? "same" : undefined;
    },
    propose(seat, round) {
      if (round > 0) return [];
      const proposal = proposalOf(seat, { height: 1, round }, seat.payload());
      return [send(A, proposal), send(C, proposal)];
    },
  });
}

/** One node gets each round's prevotes, with Z's nil, before the last round ends for it. */
export function earlyPrevotes(): Staging<Message> {
  const [Z, A, B] = [0, 1, 2];
  const lagsIn = (round: number): number => (round % 4 === A ? B : A);
  const staging = scripted({
    faulty: Z,
    onProposal: (seat, round) => [
      send(lagsIn(round), voteOf(seat, { type: "prevote", height: 1, round, block: null })),
    ],
  });
  return {
    ...staging,
    route({ to, message }) {
      const { type, round = 0 } = subjectOf(message) ?? {};
      const isSlow = type !== "prevote" && to === lagsIn(type === "proposal" ? round : round + 1);
      return isSlow ? staging.conditions.delayMs[1] : QUICK_MS;
    },
  };
}

/** Z's precommit lets A leave round 0 before it precommits, so B and C are one precommit short. */
export function loneExit(): Staging<Message> {
  const [Z, A, B, C] = [0, 1, 2, 3];
  return scripted(
    {
      faulty: Z,
      propose(seat, round) {
        if (round > 0) return [];
        const nil = { height: 1, round, block: null };
        const prevote = voteOf(seat, { type: "prevote", ...nil });
        const precommit = voteOf(seat, { type: "precommit", ...nil });
        return [send(A, precommit), send(B, prevote), send(C, prevote)];
      },
    },
    2000,
    ({ to, message }) => to === A && subjectOf(message)?.type === "prevote",
  );
}
