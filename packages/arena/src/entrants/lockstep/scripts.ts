// Node 0 is the faulty one, and leads round 0. Nodes 2 and 3 get its first block.
import { broadcast, type Effect, send, timer } from "@quorate/protocols/kit";
import { type Candidate, type Message, type Vote, voteOf } from "@quorate/protocols/lockstep";
import type { Lie } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import { Hoard } from "./hoard.ts";
import { BOTH_STAGES, backed, fresh } from "./lies.ts";

const FAVOURED = [2, 3];

/** Casts the `early` votes for its first block, and the `late` one once height 2 is under way. */
export function withholder(early: readonly Vote["type"][], late: Vote["type"]): Lie<Message> {
  return ({ seat }) => {
    const proposal = fresh(seat, 1, 0);
    const withheld = [
      voteOf(seat, { type: late, height: 1, round: 0, block: proposal.subject.block }),
    ];
    return {
      buffered: 0,
      handle(input) {
        if (input.kind === "start") {
          return [
            ...FAVOURED.flatMap((to) => backed(proposal, to, [seat], early)),
            ...backed(fresh(seat, 1, 0), 1, [], []),
          ];
        }
        if (input.kind !== "message" || input.message.kind !== "propose") return [];
        return input.message.proposal.subject.height > 1 ? withheld.splice(0).map(broadcast) : [];
      },
    };
  };
}

/** Shows round 0's hidden stage-2 certificate to node 3 alone, as the round ends. */
export const splitter: Lie<Message> = ({ seat, conditions }) => {
  const hoard = new Hoard([seat]);
  let candidate: Candidate | undefined;
  return {
    buffered: 0,
    handle(input) {
      if (input.kind === "timer" && candidate) return [send(3, { kind: "candidate", candidate })];
      if (input.kind === "message") candidate = hoard.hear(input.message) ?? candidate;
      if (input.kind !== "start") return [];
      const proposal = fresh(seat, 1, 0);
      return [
        ...FAVOURED.flatMap((to) => backed(proposal, to, [seat], ["stage-1"])),
        timer(3.5 * conditions.delayMs[1], "release"),
      ];
    },
  };
};

/** Shows its latest hidden certificate to one node while the leader's proposal is on its way. */
export const racer: Lie<Message> = ({ seat }) => {
  const hoard = new Hoard([seat]);
  let hidden: Candidate | undefined;
  return {
    buffered: 0,
    handle(input): Effect<Message>[] {
      if (input.kind !== "message") {
        const proposal = fresh(seat, 1, 0);
        return FAVOURED.flatMap((to) => backed(proposal, to, [], []));
      }
      const [{ from, message }, candidate] = [input, hidden];
      if (from === seat.index) return [];
      const completed = hoard.hear(message);
      if (completed?.certificate?.subject.type === "stage-1") {
        hidden = completed;
        // The next leader learns of the one before, so that only the chosen node refuses it.
        return candidate ? [broadcast({ kind: "candidate", candidate })] : [];
      }
      if (message.kind !== "propose" || !candidate) return [];
      return [send((from % 3) + 1, { kind: "candidate", candidate })];
    },
  };
};

/** Proposes to the next leader alone, which adopts the block and proposes it in place of its own. */
export const starver: Lie<Message> = (means) =>
  twisted(means, means.correct(), (message, to) =>
    message.kind === "propose" && to === 1 ? [send(to, message)] : [],
  );

/** Gives each other node its own block, and both votes for it. */
export const divider: Lie<Message> = ({ seat }) => ({
  buffered: 0,
  handle: ({ kind }) =>
    kind === "start"
      ? [1, 2].flatMap((to) => backed(fresh(seat, 1, 0), to, [seat], BOTH_STAGES))
      : [],
});
