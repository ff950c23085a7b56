import { totalOf, Verifier } from "@quorate/protocols/zlb";
import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { excessOf } from "../src/entrants/zlb/faults.ts";
import { keepsItsPromises } from "./support/promises.ts";
import { observe, zlb } from "./support/zlb.ts";

keepsItsPromises("zlb");

const topicOf = (commit) => commit.certificate.subject.topic;
const signersOf = (commit) => commit.certificate.signatures.map(({ signer }) => signer).sort();

test("under a third faulty, with random delays and a lagging node, nothing is revoked", async () => {
  const conditions = {
    ...CALM,
    ...{ validators: 7, stableAtMs: 3000, unstableDelayMs: 400 },
    partitions: [{ fromMs: 0, toMs: 3000, nodes: [6] }],
    faulty: { 1: "twins" },
  };
  for (const seed of [1, 2, 3]) {
    const { breach, deepestRevocation, sent } = await observe(() => ({ conditions }), { seed });
    expect([breach, deepestRevocation]).toEqual([undefined, 0]);
    const early = sent.filter(({ message, sentAtMs }) => message.commit && sentAtMs < 3000);
    expect(new Set(early.map(({ from }) => from))).toEqual(new Set([0, 2, 3, 4, 5]));
  }
});

test("with one of four crashed and one voting twice, two commit, and need the proof", async () => {
  const { commits, blame } = await observe("shrinking-quorum");
  expect(blame.accused).toEqual([3]);
  const committee = { chain: "genesis", members: [0, 1, 2, 3], pool: [] };
  const verifier = new Verifier({ verify: () => true }, committee);
  expect(commits.length).toBeGreaterThanOrEqual(10);
  for (const commit of commits.filter((it) => !signersOf(it).includes(3))) {
    expect(signersOf(commit)).toEqual([0, 1]);
    expect(verifier.isCommit(commit)).toBe(true);
    expect(verifier.isCommit({ ...commit, proofs: [] })).toBe(false);
  }
  expect(signersOf(commits[0])).toEqual([0, 1]);
  expect((await observe("shrinking-quorum", { printed: "fixed-quorum" })).commits).toEqual([]);
});

test("four of ten fork, are accused and replaced, and their deposits pay", async () => {
  const run = await observe("four-of-ten");
  expect(run.breach).toBeUndefined();
  expect(run.deepestRevocation).toBeGreaterThan(0);
  expect(run.blame.accused).toEqual([0, 1, 2, 3]);
  for (const [index, { committee, history }] of run.nodes) {
    expect(run.statuses.get(index).slice(-2)).toEqual(["changing", "running"]);
    expect(committee.members).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 13]);
    expect([totalOf(history.coins.unspent.values()), history.coins.deposit]).toEqual([200, 400]);
  }
  const renewed = run.sent.filter(({ message }) => message.commit && message.chain !== "genesis");
  expect(run.lastRevocationAtMs).toBeLessThan(renewed[0].sentAtMs);
  expect(renewed.flatMap(({ message }) => signersOf(message.commit))).toContain(13);
  const output = run.outputs.get(13).map(({ payload }) => payload);
  const old = run.commits.filter((it) => it.certificate.subject.chain === "genesis");
  expect(output).toEqual(expect.arrayContaining(old.flatMap(({ value }) => value.payload ?? [])));
});

test("five of the six survivors are enough to exclude and include", async () => {
  const { commits, breach } = await observe("one-survivor-offline");
  expect(breach).toBeUndefined();
  for (const topic of ["exclusion", "inclusion"]) {
    const commit = commits.find((it) => topicOf(it) === topic);
    expect(signersOf(commit).filter((signer) => signer > 3)).toEqual([4, 5, 6, 7, 8]);
    expect(commit.value.lists.length + commit.value.proofs.length).toBe(9);
  }
});

test("with two survivors offline, recovery waits", async () => {
  const { nodes, commits, blame } = await observe("two-survivors-offline");
  expect(blame.accused).toEqual([0, 1, 2, 3]);
  expect(new Set([...nodes.values()].map(({ status }) => status))).toEqual(new Set(["changing"]));
  expect(commits.map(topicOf)).not.toContain("exclusion");
});

test("three of ten are proven and slashed, and cause neither a fork nor a change", async () => {
  const { blame, deepestRevocation, statuses, nodes } = await observe("three-of-ten");
  for (const { history } of nodes.values()) expect(history.coins.deposit).toBe(3 * 125);
  expect([blame.accused, deepestRevocation]).toEqual([[0, 1, 2], 0]);
  expect(new Set([...statuses.values()].flat())).toEqual(new Set(["running"]));
});

test.for([
  ["amnesia", []],
  ["one-forgets", [0, 1, 2]],
])("%s forks with too few proofs, and all halt for good", async ([name, accused]) => {
  const { blame, deepestRevocation, statuses, sent } = await observe(name);
  expect([blame.accused, deepestRevocation]).toEqual([accused, 1]);
  for (const had of statuses.values()) expect(had).toEqual(["running", "halted"]);
  expect(sent.at(-1).sentAtMs).toBeLessThan(3000);
});

test("newcomers that fork are replaced in turn, and nobody rejoins", async () => {
  const { nodes, blame } = await observe("second-fork");
  expect(blame.accused).toEqual([0, 1, 4, 5]);
  for (const { committee, history } of nodes.values()) {
    expect(committee).toMatchObject({ members: [2, 3, 6, 7], pool: [] });
    // The first fork made two coins of one, and the second spent both twice.
    expect([totalOf(history.coins.unspent.values()), history.coins.deposit]).toEqual([400, 200]);
  }
});

test("with a quorum of 5n/6, each of the two survivors of six decides its own change", async () => {
  const chainsOf = ({ nodes }) => new Set([4, 5].map((it) => nodes.get(it).committee.chain));
  const printed = chainsOf(await observe("four-of-six", { printed: "five-sixths" }));
  const repaired = chainsOf(await observe("four-of-six"));
  expect([printed.size, repaired.size]).toEqual([2, 1]);
  expect([...printed, ...repaired]).not.toContain("genesis");
});

test("a confirmed block keeps its place when a rival to its ancestor comes out", async () => {
  const { nodes, outputs, commits, deepestRevocation } = await observe("hidden-rival");
  const [first, second] = outputs.get(3);
  const node = nodes.get(3);
  // Node 2 precommitted the rival, so it makes no statement for the first block.
  expect(node.confirmedAgainst(first.id)).toBeLessThan(2);
  expect(node.confirmedAgainst(second.id)).toBe(2);
  const rival = commits.find((it) => topicOf(it) === 1 && it.value.payload !== first.payload);
  expect(outputs.get(3).map(({ payload }) => payload)).toContain(rival.value.payload);
  expect([node.committee.members, deepestRevocation]).toEqual([[2, 3, 4, 5], 0]);
});

test("a block that the change did not know is merged by the new committee", async () => {
  const { breach, commits, outputs } = await observe("late-block");
  expect(breach).toBeUndefined();
  const payloadsOf = (list) => list.map(({ value }) => value.payload);
  const late = payloadsOf(commits.flatMap(({ value }) => value.late ?? []));
  const { lists } = commits.find((it) => topicOf(it) === "exclusion").value;
  expect(late).not.toEqual([]);
  expect(payloadsOf(lists.flatMap(({ wishes }) => wishes.commits))).not.toContain(late[0]);
  for (const entries of outputs.values()) {
    expect(entries.filter(({ payload }) => payload === late[0])).toHaveLength(1);
  }
});

test("random runs include forks that are merged, and changes without a fork", async () => {
  const seen = new Set();
  for (let seed = 1; seed <= 30; seed++) {
    const { deepestRevocation, commits } = await observe("random", { seed });
    const hasChanged = commits.some((it) => topicOf(it) === "inclusion");
    seen.add(
      `${deepestRevocation > 0 ? "fork" : "no fork"}, ${hasChanged ? "change" : "no change"}`,
    );
  }
  expect(seen).toEqual(new Set(["fork, change", "no fork, change", "no fork, no change"]));
});

test.for([
  [0, 3, 3, false],
  [3, 0, 0, false],
  [0, 5, 0, false],
  [1, 3, 1, false],
  [2, 0, 2, "at most 3 of 10 members are Byzantine or benign, but 4 are"],
  [0, 4, 2, "at most 5 of 10 members are faulty if enough lie to fork, but 6 are"],
  [0, 7, 0, "at most 6 of 10 members are Byzantine or deceitful, but 7 are"],
])(
  "of ten, %i Byzantine, %i deceitful and %i benign: %s",
  ([byzantine, deceitful, benign, how]) => {
    expect(excessOf({ byzantine, deceitful, benign }, 10)).toBe(how);
  },
);

test("enough liars to fork are outside the assumptions if one may forget its lock", () => {
  const broken = (faulty) => zlb.assumptions.flatMap((it) => it({ ...CALM, faulty }) || []);
  expect(broken({ 0: "twins" })).toEqual([]);
  expect(broken({ 0: "hit-and-run", 1: "equivocation" })).toEqual([]);
  expect(broken({ 0: "twins", 1: "equivocation" })).toEqual([expect.stringContaining("twins")]);
});
