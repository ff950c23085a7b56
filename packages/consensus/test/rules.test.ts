import { expect, test } from "vitest";
import {
  block,
  node,
  precommits,
  prevotes,
  proposal,
  proposalAlone,
  start,
  timeout,
} from "./script.ts";

const prevoted = [start, proposal(0, "A")];
const prevotedNil = [start, timeout("propose", 0)];
const lockedOnA = [...prevoted, prevotes(0, "A", 0, 1, 2)];
const inRound = (round) => precommits(round, null, 1, 2);

// Each row: the rule, what came before, the input, and its effects.
// biome-ignore format: a table
const cases = [
  ["11: a round starts with its timer", [], start, ["round 0", "wait propose 3000"]],
  ["11: a second start does nothing", [start], start, []],
  ["18: the proposer asks for a value", [], start, ["round 0", "propose fresh", "wait propose 3000"], { proposesIn: [0] }],
  ["16: the proposer repeats its valid value", lockedOnA, inRound(2), ["round 2", "propose A of 0", "wait propose 4000"], { proposesIn: [2] }],

  ["22: a valid proposal gets a prevote", [start], proposal(0, "A"), ["prevote A?"]],
  ["22: a proposal waits for its block", [start], proposalAlone(0, "A"), []],
  ["22: an invalid block gets nil", [start, proposalAlone(0, "A")], block("A", false), ["prevote nil"]],
  ["22: a proposal that came early counts at the start", [proposal(0, "A")], start, ["round 0", "wait propose 3000", "prevote A?"]],
  ["22: only a round's first proposal counts", [start, proposalAlone(0, "A")], proposal(0, "B"), []],
  ["22: a later round's proposal waits for that round", [start], proposal(1, "A"), []],
  ["22: a block that was dropped is waited for again", [start, block("A"), [{ kind: "value-dropped", value: "A" }]], proposalAlone(0, "A"), []],
  ["23: a locked validator refuses a fresh block", [...lockedOnA, inRound(1)], proposal(1, "B"), ["prevote nil"]],
  ["23: a locked validator prevotes its block again", [...lockedOnA, inRound(1)], proposal(1, "A"), ["prevote A"]],

  ["28: a valid round is not believed without its prevotes", [start, inRound(2), prevotes(1, "B", 1, 2)], proposal(2, "B", 1), []],
  ["28: the last of those prevotes brings the vote", [start, inRound(2), prevotes(1, "B", 1, 2), proposal(2, "B", 1)], prevotes(1, "B", 3), ["prevote B"]],
  ["28: a quorum for another block does not do", [start, inRound(2), prevotes(1, "C", 1, 2, 3)], proposal(2, "B", 1), []],
  ["28: the valid round must be an earlier one", [start, prevotes(0, "B", 1, 2, 3)], proposal(0, "B", 0), []],
  ["29: a later quorum overrides the lock", [...lockedOnA, inRound(2), prevotes(1, "B", 1, 2, 3)], proposal(2, "B", 1), ["prevote B"]],
  ["29: an earlier quorum does not", [start, inRound(1), proposal(1, "A"), prevotes(1, "A", 0, 1, 2), inRound(2), prevotes(0, "B", 1, 2, 3)], proposal(2, "B", 0), ["prevote nil"]],
  ["29: an earlier quorum for the locked block does", [start, inRound(1), proposal(1, "A"), prevotes(1, "A", 0, 1, 2), inRound(2), prevotes(0, "A", 1, 2, 3)], proposal(2, "A", 0), ["prevote A"]],
  ["29: an invalid block gets nil despite its quorum", [start, inRound(1), prevotes(0, "B", 1, 2, 3), proposalAlone(1, "B", 0)], block("B", false), ["prevote nil"]],

  ["34: a split quorum of prevotes sets the timer", [...prevoted, prevotes(0, "A", 0, 1)], prevotes(0, null, 2), ["wait prevote 1000"]],
  ["34: only once", [...prevoted, prevotes(0, "A", 0, 1), prevotes(0, null, 2)], prevotes(0, null, 3), []],
  ["34: not before this node has prevoted", [start, prevotes(0, "A", 1, 2)], prevotes(0, null, 3), []],

  ["36: a quorum of prevotes locks", [...prevoted, prevotes(0, "A", 0, 1)], prevotes(0, "A", 2), ["precommit A"]],
  ["36: only once", lockedOnA, prevotes(0, "A", 3), []],
  ["36: the quorum may be for the proposer's other block", [...prevoted, prevotes(0, "B", 1, 2, 3)], block("B"), ["precommit B"]],
  ["36: an invalid block never locks", [...prevoted, prevotes(0, "B", 1, 2, 3)], block("B", false), []],
  ["36: an earlier round's quorum never locks", [start, inRound(1), proposal(1, "A")], prevotes(0, "A", 1, 2, 3), []],
  ["42: after a nil precommit, only the valid value moves", [...prevoted, prevotes(0, "A", 0, 1), prevotes(0, null, 2), timeout("prevote", 0)], prevotes(0, "A", 3), ["remember A"]],

  ["44: a quorum for nil precommits nil", [...prevoted, prevotes(0, null, 1, 2)], prevotes(0, null, 3), ["precommit nil"]],
  ["47: any quorum of precommits sets the timer", [start, precommits(0, null, 1, 2)], precommits(0, "A", 3), ["wait precommit 2000"]],
  ["47: only once", [start, precommits(0, null, 1, 2, 3)], precommits(0, null, 0), []],
  ["47: an empty round ends at once, and the next proposer gets the time saved", [...prevotedNil, prevotes(0, null, 0, 1, 2), precommits(0, null, 0, 1)], precommits(0, null, 2), ["round 1", "wait propose 5500"]],
  ["47: this node still precommits first", [...prevotedNil, prevotes(0, null, 1, 2), precommits(0, null, 1, 2, 3)], prevotes(0, null, 3), ["precommit nil", "round 1", "wait propose 5500"]],
  ["47: not before a quorum has precommitted", [...prevotedNil, prevotes(0, null, 0, 1, 2), precommits(0, null, 0)], precommits(0, null, 1), []],
  ["47: nil precommits alone may hide a lock", [...prevotedNil, prevotes(0, null, 0), prevotes(0, "A", 1, 2), precommits(0, null, 0, 1)], precommits(0, null, 2), ["wait precommit 2000"]],
  ["47: a refused proposal keeps the wait", [...prevoted, prevotes(0, null, 1, 2, 3), precommits(0, null, 1, 2)], precommits(0, null, 3), ["wait precommit 2000"]],

  ["49: a quorum of precommits decides", [...lockedOnA, precommits(0, "A", 0, 1)], precommits(0, "A", 2), ["decide A in 0"]],
  ["49: from an earlier round too", [start, block("A"), inRound(3)], precommits(1, "A", 1, 2, 3), ["decide A in 1"]],
  ["49: not before the block has come", [precommits(0, "A", 1, 2)], precommits(0, "A", 3), []],
  ["49: without a start, and without signing", [precommits(0, "A", 1, 2, 3)], proposal(0, "A"), ["decide A in 0"]],
  ["49: a slow validator still votes first", [start, prevotes(0, "A", 1, 2, 3), precommits(0, "A", 1, 2, 3)], proposal(0, "A"), ["prevote A?", "precommit A", "decide A in 0"]],
  ["49: a committed invalid block is a divergence", [precommits(0, "A", 1, 2, 3)], block("A", false), ["diverge A in 0"]],
  ["49: nothing follows a decision", [start, block("A"), precommits(0, "A", 1, 2, 3)], [...timeout("propose", 0), ...inRound(4)], []],

  ["55: more than a third in a later round pulls this node there", [start, prevotes(5, null, 1)], precommits(5, "B", 2), ["round 5", "wait propose 5500"]],
  ["55: one validator does not, however much it says", [start, prevotes(5, null, 1)], precommits(5, null, 1), []],
  ["55: a height that has not started will start there", [inRound(2)], start, ["round 2", "wait propose 4000"]],

  ["57: no proposal in time means nil", [start], timeout("propose", 0), ["prevote nil"]],
  ["57: not after a prevote", prevoted, timeout("propose", 0), []],
  ["61: no quorum in time means nil", prevoted, timeout("prevote", 0), ["precommit nil"]],
  ["61: not after a precommit", lockedOnA, timeout("prevote", 0), []],
  ["65: the next round starts, with longer timers", [start], timeout("precommit", 0), ["round 1", "wait propose 3500"]],
  ["65: an earlier round's timer does nothing", [start, inRound(2)], timeout("precommit", 0), []],
];

test.each(cases)("line %s", (_, before, input, effects, options?) => {
  const { feed } = node(options);
  feed(before.flat());
  expect(feed(input)).toEqual(effects);
});

test("each effect carries the state of its own moment", () => {
  const { core, feed } = node();
  feed([...start, ...prevotes(0, "A", 1, 2, 3), ...proposalAlone(0, "A")]);
  const [prevote, precommit] = core.apply(block("A")[0]);
  expect(prevote.state).toEqual({ round: 0, step: "prevote", locked: undefined, valid: undefined });
  const held = { value: "A", round: 0 };
  expect(precommit.state).toEqual({ round: 0, step: "precommit", locked: held, valid: held });
});

test("a restored validator keeps its lock and does not vote again", () => {
  const held = { value: "A", round: 1 };
  const { feed } = node({ state: { round: 1, step: "precommit", locked: held, valid: held } });
  expect(feed([...start, ...proposal(1, "A"), ...prevotes(1, "A", 0, 1, 2)])).toEqual(["round 1"]);
  expect(feed([...inRound(2), ...proposal(2, "B")]).at(-1)).toBe("prevote nil");
});
