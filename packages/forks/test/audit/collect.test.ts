import { audit, collectJustifications, verifyProof } from "@quorate/forks/audit";
import { isVoteSignedBy } from "@quorate/types";
import { expect, test, vi } from "vitest";
import { A, B, C, holding, stage } from "./stage.ts";

vi.mock("@quorate/types", async (original) => {
  const types = await original<typeof import("@quorate/types")>();
  return { ...types, isVoteSignedBy: vi.fn(types.isVoteSignedBy) };
});

const { commit, polka, fork, named } = stage(4);
const amnesia = fork(commit(A, 1, [0, 2, 3]), commit(B, 3, [0, 2, 3]));
const [release, last] = [polka(B, 2, [1, 2, 3]), polka(B, 3, [0, 2, 3])];
const silent = () => new Promise(() => {});

test("a source that was cut off is asked again, and cleared when it answers", async () => {
  let isCutOff = true;
  const source = async (question) => (isCutOff ? [] : holding(release, last)(question));
  const first = await collectJustifications(amnesia, [source, holding(last)]);
  expect(named(audit(amnesia, first.polkas)).unjustified).toEqual([0, 2, 3]);
  expect(first.reports).toMatchObject([{ answered: true, supplied: false }, { supplied: true }]);

  const again = async (timesAsked) => {
    isCutOff = timesAsked < 2;
    return timesAsked < 3;
  };
  const second = await collectJustifications(amnesia, [source], { known: first.polkas, again });
  expect(second.polkas).toEqual([last, release]);
  expect(named(audit(amnesia, second.polkas)).unjustified).toEqual([2, 3]);
});

test("once a third is proven, a silent source is not waited for", async () => {
  const sources = [silent, holding(polka(A, 1, [0, 2, 3])), holding(polka(B, 1, [1, 2, 3]))];
  const { polkas, reports } = await collectJustifications(amnesia, sources, {
    again: async () => true,
  });
  expect(named(audit(amnesia, polkas))).toEqual({ proven: [2, 3], unjustified: [] });
  expect(reports[0].answered).toBe(false);
});

test("a fork within one round asks nobody", async () => {
  const source = vi.fn(silent);
  await collectJustifications(fork(commit(A, 1, [0, 2, 3]), commit(B, 1, [1, 2, 3])), [source]);
  expect(source).not.toHaveBeenCalled();
});

test("the deadline keeps what came before it, and half an answer is no answer", async () => {
  const deadline = new AbortController();
  const half = async ({ blockId }) => {
    if (blockId === A) return [release];
    deadline.abort();
    return silent();
  };
  const failing = () => Promise.reject(new Error("refused"));
  const { signal } = deadline;
  const { polkas, reports } = await collectJustifications(amnesia, [failing, half], { signal });
  expect(polkas).toEqual([release]);
  expect(reports).toMatchObject([{ answered: false }, { answered: false, supplied: true }]);
  const failed = await collectJustifications(amnesia, [failing]);
  expect(failed.reports).toMatchObject([{ answered: false, failure: "refused" }]);
});

test("an invalid justification is reported and ignored, and spoils no valid one", async () => {
  const invalid = [
    { ...release, round: 1 },
    { ...release, blockId: A },
    polka(B, 1, [2, 3]),
    commit(B, 3, [1, 2, 3]),
  ];
  const source = async () => [release, ...invalid, last];
  const { polkas, reports } = await collectJustifications(amnesia, [source]);
  expect(polkas).toEqual([release, last]);
  expect(reports[0].rejected).toEqual([
    "the justification of round 1: commit slot 1 has a wrong signature",
    "the justification of round 2: commit slot 1 has a wrong signature",
    "the justification of round 1: commit has 20 of 40 voting power, and needs more than two thirds",
    "the justification of round 3: commit slot 1 has a wrong signature",
  ]);
});

test("no signature is checked twice, and no polka kept twice", async () => {
  const whole = polka(B, 2, [0, 1, 2, 3]);
  vi.mocked(isVoteSignedBy).mockClear();
  const sources = [whole, release, whole].map((each) => holding(structuredClone(each)));
  const { polkas } = await collectJustifications(amnesia, sources, { again: async (n) => n < 3 });
  expect(isVoteSignedBy).toHaveBeenCalledTimes(4);
  expect(polkas).toEqual([whole]);
});

test("a flood of valid polkas is bounded, and crowds out none that clears a validator", async () => {
  const { commit, polka, fork, named } = stage(3, { powers: [70n, 20n, 10n] });
  const forked = fork(commit(A, 1, [0, 1]), commit(B, 3, [0, 1]));
  const flood = Array.from({ length: 1100 }, (_, index) => polka(C, 4 + index, [0]));
  const source = async () => [...flood, polka(B, 3, [0, 1]), polka(B, 2, [0, 2])];
  const { polkas } = await collectJustifications(forked, [source]);
  expect(polkas).toHaveLength(1001);
  expect(named(verifyProof({ fork: forked, polkas })).unjustified).toEqual([0]);
});
