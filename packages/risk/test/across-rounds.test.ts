import { Consensus } from "@quorate/consensus";
import { expect, test } from "vitest";
import { branchesOfPower } from "../src/index.ts";
import { equal, exactly } from "./support.ts";

const POWERS = equal(7);
const FAULTY = [4, 5, 6];
/** Rounds in which one of the faulty has the turn to propose. */
const ROUNDS = [4, 5, 6, 11];

function correctValidator(validator) {
  const wait = { baseMs: 1000, deltaMs: 0 };
  const timeouts = { propose: wait, prevote: wait, precommit: wait };
  const proposes = (round) => round % POWERS.length === validator;
  const core = new Consensus({ powers: POWERS, timeouts, proposes });
  const decided = [];
  /** Gives the votes that it casts, which it also hears itself. */
  const hear = (inputs) =>
    inputs
      .flatMap((input) => core.apply(input))
      .flatMap(({ kind, type, value, state }) => {
        if (kind === "decide") decided.push(value);
        if (kind !== "vote") return [];
        const vote = { kind, type, value, validator, round: state.round };
        return [vote, ...hear([vote])];
      });
  hear([{ kind: "start" }]);
  return { hear, decided };
}

test("three of seven make two branches in a round, but four over four rounds", () => {
  expect(branchesOfPower(3n, POWERS)).toEqual(exactly(2));

  const correct = [0, 1, 2, 3].map(correctValidator);
  const [neverLocked, relocked] = [correct.slice(0, 2), correct.slice(2)];
  const commits = ROUNDS.map((round) => {
    const value = `block of round ${round}`;
    const faulty = (type) =>
      FAULTY.map((validator) => ({ kind: "vote", type, round, value, validator }));
    const opening = [
      { kind: "value", value, valid: true },
      { kind: "proposal", round, value, validRound: -1 },
      ...faulty("prevote"),
    ];
    // The first two never hear each other, so they see no quorum. The other two see every one.
    const prevotes = neverLocked.flatMap(({ hear }) => hear(opening));
    const votes = relocked.flatMap(({ hear }) => hear([...opening, ...prevotes]));
    return [...faulty("precommit"), ...votes.filter(({ type }) => type === "precommit")];
  });
  for (const [index, { hear }] of correct.entries()) hear(commits[index]);

  expect(correct.map(({ decided }) => decided)).toEqual(
    ROUNDS.map((round) => [`block of round ${round}`]),
  );
});
