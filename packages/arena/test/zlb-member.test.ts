import { changeQuorumOf, choose, idOf, signClaim, triggerOf } from "@quorate/protocols/zlb";
import { describe, expect, test } from "vitest";
import { oneMember } from "./support/zlb.ts";

const PREVOTE = { chain: "genesis", topic: 1, type: "prevote", round: 0, block: "A" };
const BLOCK = {
  kind: "block",
  parent: "genesis",
  payload: "0.0",
  payments: [],
  proofs: [],
  late: [],
};

function proofBy(seat, both = {}, second = { block: "B" }) {
  const first = { ...PREVOTE, ...both };
  return { first: signClaim(seat, first), second: signClaim(seat, { ...first, ...second }) };
}

function commitBy(seats, value, proofs = [], topic = 1) {
  const subject = { ...PREVOTE, topic, type: "precommit", block: idOf(value) };
  const signatures = seats.map((seat) => signClaim(seat, subject));
  return { certificate: { subject, signatures }, proofs, value };
}

function votesBy(seats, claim) {
  return { kind: "votes", votes: seats.map((seat) => signClaim(seat, { ...PREVOTE, ...claim })) };
}

function proposalBy(seat, value, claim = {}) {
  const subject = { ...PREVOTE, type: "proposal", block: idOf(value), proofRound: -1, ...claim };
  return { kind: "proposals", proposals: [{ signed: signClaim(seat, subject), value }] };
}

const ownVotes = (messages) =>
  messages.flatMap(({ votes = [] }) => votes.map(({ subject }) => [subject.type, subject.block]));

describe("a proof", () => {
  const altered = (proof, change) => ({ ...proof, second: { ...proof.second, ...change } });

  test.for([
    ["is forged", ([a]) => altered(proofBy(a), { signature: a.sign("something else") })],
    ["is of another chain", ([a]) => proofBy(a, { chain: "other" })],
    ["spans two chains", ([a]) => proofBy(a, {}, { block: "B", chain: "other" })],
    ["holds one vote twice", ([a]) => proofBy(a, {}, {})],
    ["spans two rounds", ([a]) => proofBy(a, {}, { block: "B", round: 1 })],
    ["spans two heights", ([a]) => proofBy(a, {}, { block: "B", topic: 2 })],
    ["spans two types", ([a]) => proofBy(a, {}, { block: "B", type: "precommit" })],
    ["has two signers", ([a, b]) => ({ ...proofBy(a), second: proofBy(b).second })],
    ["is against a candidate", (seats) => proofBy(seats[10])],
    ["respells nil", ([a]) => proofBy(a, { block: null }, { block: undefined })],
  ])("that %s accuses nobody", ([, make]) => {
    const { seats, node, give } = oneMember(10, 1);
    expect(give({ kind: "proofs", proofs: [make(seats)] })).toEqual([]);
    expect(node.accused).toEqual([]);
  });

  test("is passed on once, and its culprit counts once however often it is proven", () => {
    const { seats, node, give } = oneMember(10);
    const proof = proofBy(seats[0], {}, { block: null });
    expect(give({ kind: "proofs", proofs: [proof, proof] })).toMatchObject([{ proofs: [proof] }]);
    expect(give({ kind: "proofs", proofs: [proof] })).toEqual([]);
    give({ kind: "proofs", proofs: [2, 3, 4, 5].map((topic) => proofBy(seats[0], { topic })) });
    expect([node.accused, node.status]).toEqual([[0], "running"]);
  });

  test("is found between a vote and a certificate", () => {
    const { seats, node, give } = oneMember(4);
    give(votesBy([seats[0]], { type: "precommit", block: null }));
    give({ kind: "commit", commit: commitBy(seats.slice(0, 3), BLOCK) });
    expect(node.accused).toEqual([0]);
  });
});

test.for([
  ["nothing else", () => ({}), true],
  ["a true proof", ([a]) => ({ proofs: [proofBy(a)] }), true],
  ["a false proof", ([a]) => ({ proofs: [proofBy(a, {}, {})] }), false],
  ["another parent", () => ({ parent: "other" }), false],
  ["a late block of this revision", (seats) => ({ late: [commitBy(seats, BLOCK)] }), false],
  ["minted coins", () => ({ payments: [{ inputs: [], outputs: [{ value: 1 }] }] }), false],
])("a block with %s is judged rightly", ([, more, isValid]) => {
  const { seats, give } = oneMember(4);
  const block = { ...BLOCK, ...more(seats) };
  const votes = ownVotes(give(proposalBy(seats[0], block)));
  expect(votes).toEqual([["prevote", isValid ? idOf(block) : null]]);
});

describe("a quorum", () => {
  test("is h − d_r of the others, not two thirds of them, and stored votes count again", () => {
    const { seats, give } = oneMember(10);
    give(proposalBy(seats[0], BLOCK));
    // The culprits' own votes must not count a second time.
    expect(give(votesBy(seats.slice(0, 4), { block: idOf(BLOCK) }))).toEqual([]);
    const prove = (...culprits) =>
      give({ kind: "proofs", proofs: culprits.map((it) => proofBy(seats[it])) });
    expect(ownVotes(prove(3, 7))).toEqual([]);
    expect(ownVotes(give(votesBy([seats[4]], { block: idOf(BLOCK) })))).toEqual([]);
    expect(ownVotes(prove(8))).toEqual([["precommit", idOf(BLOCK)]]);
  });

  test("shrinks only at the height of the proof", () => {
    const { seats, node, give } = oneMember(4);
    const commitWith = (topic) =>
      commitBy(seats.slice(0, 2), BLOCK, [proofBy(seats[2], { topic })]);
    give({ kind: "commit", commit: commitWith(2) });
    expect(node.history.entries).toEqual([]);
    give({ kind: "commit", commit: commitWith(1) });
    expect(node.history.entries).toHaveLength(1);
  });

  test("of proofs does not lower the threshold for skipping to a round", () => {
    const { seats, give } = oneMember(10);
    give({ kind: "proofs", proofs: [proofBy(seats[0]), proofBy(seats[1])] });
    // The member proposes in round 9.
    expect(give(votesBy(seats.slice(0, 5), { round: 9 }))).toEqual([]);
    expect(give(votesBy([seats[5]], { round: 9 }))).toMatchObject([{ kind: "proposals" }]);
  });
});

test("at 2h − n proofs a member stops voting, and sends its list", () => {
  const { seats, node, give } = oneMember(10);
  give({ kind: "proofs", proofs: seats.slice(0, 3).map((seat) => proofBy(seat)) });
  expect(node.status).toBe("running");
  const sent = give({ kind: "proofs", proofs: [proofBy(seats[3], { topic: 7 })] });
  expect(sent.find(({ kind }) => kind === "list").list.wishes.proofs).toHaveLength(4);
  expect([node.status, give(proposalBy(seats[0], BLOCK))]).toEqual(["changing", []]);
});

describe("a bundle", () => {
  function listBy(seat, wished = {}, topic = "exclusion") {
    const wishes = { proofs: [], commits: [], candidates: [], ...wished };
    return {
      signed: signClaim(seat, { ...PREVOTE, topic, type: "list", block: idOf(wishes) }),
      wishes,
    };
  }

  test.for([
    ["is sound", true, (_, lists) => lists],
    ["lacks a list", false, (_, [list]) => [list]],
    ["repeats a list", false, (_, lists) => [...lists, lists[0]]],
    [
      "alters a list",
      false,
      (s, [a, b]) => [a, { ...b, wishes: { ...b.wishes, proofs: [proofBy(s[0])] } }],
    ],
    ["has a list of the other half", false, (s, [a]) => [a, listBy(s[3], {}, "inclusion")]],
    ["frames a member", false, (s, [a]) => [a, listBy(s[3], { proofs: [proofBy(s[2], {}, {})] })]],
    [
      "has an uncertified block",
      false,
      (s, [a]) => [a, listBy(s[3], { commits: [commitBy([s[0]], BLOCK)] })],
    ],
  ])("that %s gets a prevote: %s", ([, isValid, edit]) => {
    const { seats, give } = oneMember(4);
    const proofs = [proofBy(seats[0]), proofBy(seats[1])];
    const lists = [listBy(seats[2]), listBy(seats[3])];
    give({ kind: "proofs", proofs });
    for (const list of lists) give({ kind: "list", list });
    const bundle = { kind: "bundle", lists: edit(seats, lists), proofs };
    const sent = give(proposalBy(seats[0], bundle, { topic: "exclusion" }));
    expect(ownVotes(sent)).toEqual([["prevote", isValid ? idOf(bundle) : null]]);
  });
});

test.for([
  [4, 8],
  [5, 9],
  [6, 10],
])("of ten, confirming against %i liars takes %i statements", ([liars, needed]) => {
  const { seats, node, give } = oneMember(10, 1);
  const [commit, block] = [commitBy(seats.slice(0, 7), BLOCK), idOf(BLOCK)];
  const state = (seat, type = "decided") =>
    give({ kind: "commit", commit, statement: signClaim(seat, { ...PREVOTE, type, block }) });
  for (const seat of [...seats.slice(0, needed - 1), seats[0], seats[10]]) state(seat);
  state(seats[needed - 1], "precommit");
  expect(node.confirmedAgainst(block)).toBe(liars - 1);
  state(seats[needed - 1]);
  expect(node.confirmedAgainst(block)).toBe(liars);
});

test("the change's quorum is 9 of 10, and at any size safe against the fewest that can fork", () => {
  expect([triggerOf(10), changeQuorumOf(10)]).toEqual([4, 9]);
  const sizes = Array.from({ length: 200 }, (_, at) => at + 4);
  const unsafe = (printed) =>
    sizes.filter((n) => 2 * changeQuorumOf(n, printed) <= n + triggerOf(n));
  expect([unsafe(), unsafe("five-sixths")]).toEqual([[], [6]]);
});

test("newcomers are taken evenly from the lists, each once", () => {
  const lists = [
    [20, 21, 22, 23],
    [10, 11, 12, 13],
    [10, 11, 12, 13],
  ];
  expect(choose(4, lists)).toEqual([20, 10, 11, 21]);
});
