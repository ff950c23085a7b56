// A commits X in round 0 with B and the faulty Z, and is cut off. Z then works on B's lock.
import { broadcast } from "@quorate/protocols/kit";
import { type Message, proposalOf, subjectOf } from "@quorate/protocols/rounds";
import type { Staging } from "../../entrant.ts";
import { type Script, scripted } from "./puppet.ts";

const A = 0;

/** C sees neither X nor its polka. After round 0, `script` speaks for Z. */
function afterLoneCommit(
  C: number,
  script: Required<Omit<Script, "onProposal">>,
): Staging<Message> {
  const answer: Script["answer"] = (node, ballot) => {
    if (ballot.round > 0) return script.answer(node, ballot);
    return node === A || (node !== C && ballot.type === "prevote") ? "same" : undefined;
  };
  return scripted({ ...script, answer }, 5000, ({ from, to, message }) => {
    if (message.kind === "certificate" || subjectOf(message)?.height !== 1) return true;
    return message.kind === "proposal" && from === A && to === C;
  });
}

/** Round 1 has no polka. In round 2, Z proposes Y and says that it had one. */
export function falseProof(): Staging<Message> {
  const [Z, C] = [2, 3];
  return afterLoneCommit(C, {
    faulty: Z,
    answer: (_, { round }) => (round === 1 ? "nil" : "same"),
    propose: (seat, round) => [
      broadcast(proposalOf(seat, { height: 1, round }, seat.payload(), round - 1)),
    ],
  });
}

/** Z proposes nothing in round 1, and C proposes Y in round 2. */
export function missingProposal(): Staging<Message> {
  const [Z, C] = [1, 2];
  return afterLoneCommit(C, { faulty: Z, answer: () => "same", propose: () => [] });
}
