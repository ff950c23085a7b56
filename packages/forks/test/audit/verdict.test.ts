import { verifyProof } from "@quorate/forks/audit";
import { describe, expect, test } from "vitest";
import { A, B, C, stage } from "./stage.ts";

describe("four validators", () => {
  const { commit, polka, fork, named } = stage(4);
  const [a, b, c, d] = [0, 1, 2, 3];
  const judge = (commits, ...polkas) => {
    const verdict = named(verifyProof({ fork: fork(...commits), polkas }));
    const reversed = { fork: fork(...commits.toReversed()), polkas: polkas.toReversed() };
    expect(named(verifyProof(reversed))).toEqual(verdict);
    return verdict;
  };

  test("two commits of one round prove those who signed both", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 1, [b, c, d])];
    expect(judge(commits)).toEqual({ proven: [c, d], unjustified: [] });
  });

  test("a precommit for nil conflicts with one for a block, and not with another for nil", () => {
    const withNil = commit(A, 1, [a, c, d], [b]);
    expect(judge([withNil, commit(B, 1, [b, c, d])]).proven).toEqual([b, c, d]);
    expect(judge([withNil, commit(B, 1, [a, c, d], [b])]).proven).toEqual([a, c, d]);
  });

  test("a precommit for nil is no lock", () => {
    const commits = [commit(A, 1, [a, c, d], [b]), commit(B, 2, [a, c, d], [b])];
    expect(judge(commits, polka(B, 2, [b, c, d])).unjustified).toEqual([c, d]);
    expect(judge(commits).unjustified).toEqual([a, c, d]);
  });

  test("a validator that locks the same block again is not accused for that", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 4, [a, c, d])];
    const polkas = [polka(A, 2, [a, c, d]), polka(B, 3, [b, c, d]), polka(B, 4, [a, c, d])];
    expect(judge(commits, ...polkas)).toEqual({ proven: [], unjustified: [c, d] });
  });

  test("a polka from the lock's own round releases it, and proves the double prevotes", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 2, [a, c, d])];
    const polkas = [polka(A, 1, [a, c, d]), polka(B, 1, [b, c, d]), polka(B, 2, [a, c, d])];
    expect(judge(commits, ...polkas)).toEqual({ proven: [c, d], unjustified: [] });
  });

  test("one that prevoted the other block before it locked is cleared by the lock's polka", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 2, [b, c, d])];
    const prevoted = polka(B, 1, [a, c, d]);
    expect(judge(commits, prevoted)).toEqual({ proven: [], unjustified: [a, c, d] });
    const cleared = judge(commits, prevoted, polka(A, 1, [b, c, d]));
    expect(cleared).toEqual({ proven: [c, d], unjustified: [] });
  });

  test("after a polka for the other block in the lock's round, the lock's polka is owed", () => {
    const forked = fork(commit(A, 1, [a, c, d]), commit(B, 2, [b, c, d]));
    const verdict = verifyProof({ fork: forked, polkas: [polka(B, 1, [b, c, d])] });
    expect(named(verdict).unjustified).toEqual([a, c, d]);
    expect(verdict.missing).toEqual({ blockId: A, fromRound: 1, toRound: 1 });
  });

  test("a faulty quorum is accused whole, whether or not it answers", () => {
    const commits = [commit(A, 1, [a, b, c]), commit(B, 2, [a, b, c])];
    const accused = { proven: [], unjustified: [a, b, c] };
    expect(judge(commits, polka(B, 2, [a, b, c]))).toEqual(accused);
    expect(judge(commits)).toEqual(accused);
  });

  test("a polka from before the lock, after the commit or for a third block excuses nobody", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 3, [b, c, d])];
    const idle = [polka(B, 0, [a, b, c]), polka(B, 4, [a, b, c]), polka(C, 2, [a, b, c])];
    expect(judge(commits, ...idle, polka(B, 3, [b, c, d])).unjustified).toEqual([c, d]);
  });

  test("a withheld polka of the lock does not count against one that left it rightly", () => {
    const commits = [commit(A, 1, [a, c, d]), commit(B, 3, [a, c, d])];
    expect(judge(commits, polka(B, 2, [b, c, d])).unjustified).toEqual([c, d]);
  });

  test("who offends in many rounds is listed once, and suspects go once a third is proven", () => {
    const commits = [commit(A, 2, [a, c, d]), commit(B, 3, [a, c, d])];
    const polkas = [0, 1].flatMap((round) => [
      polka(A, round, [a, c, d]),
      polka(C, round, [b, c, d]),
    ]);
    expect(judge(commits, ...polkas)).toEqual({ proven: [c, d], unjustified: [] });
  });
});

describe("seven validators, of which 4, 5 and 6 forget their lock", () => {
  const { commit, polka, fork, named } = stage(7);
  const locked = commit(A, 1, [1, 2, 4, 5, 6]);
  const [second, third] = [polka(B, 2, [0, 3, 4, 5, 6]), polka(B, 3, [0, 2, 4, 5, 6])];
  const judge = (signers, polkas) =>
    verifyProof({ fork: fork(locked, commit(B, 3, signers)), polkas });

  test.each([
    ["signed both commits", [1, 2, 4, 5, 6]],
    ["is in neither the later commit nor the earliest polka", [1, 3, 4, 5, 6]],
  ])("a correct one that %s is not accused", (_, signers) => {
    expect(named(judge(signers, [third, second]))).toEqual({ proven: [], unjustified: [4, 5, 6] });
  });

  test("a correct one is a suspect until it supplies the polka that released it", () => {
    const verdict = judge([1, 3, 4, 5, 6], [third]);
    expect(named(verdict)).toEqual({ proven: [], unjustified: [2, 4, 5, 6] });
    expect(verdict).toMatchObject({ provenPower: 0n, unjustifiedPower: 40n });
    expect(verdict.missing).toEqual({ blockId: B, fromRound: 1, toRound: 2 });
    expect(verdict.unjustified[0].votes).toMatchObject([
      { type: "precommit", round: 1, blockId: A, validatorIndex: 2 },
      { type: "prevote", round: 3, blockId: B, validatorIndex: 2 },
    ]);
    expect(named(judge([1, 3, 4, 5, 6], [third, second])).unjustified).toEqual([4, 5, 6]);
  });
});

test("power counts, and not heads", () => {
  const { commit, fork, named } = stage(4, { powers: [50n, 20n, 20n, 10n] });
  const verdict = verifyProof({
    fork: fork(commit(A, 0, [0, 1]), commit(B, 0, [0, 2])),
    polkas: [],
  });
  expect(named(verdict)).toEqual({ proven: [0], unjustified: [] });
  expect(verdict.provenPower).toBe(50n);
});
