import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { PROTOCOLS, play } from "../src/index.ts";
import { finalityOf, Judge } from "../src/judge.ts";

const SETTLES = { settledAtMs: 200 };

/** Two nodes, stable from 100 ms, which must grow by two. A chain is a string of payloads. */
function court(finality) {
  const broken = [];
  const madeAtMs = new Map([..."ABCDEFWXYZ"].map((payload) => [payload, 10]));
  const conditions = { ...CALM, stableAtMs: 100, heights: 2 };
  const judge = new Judge([0, 1], conditions, finality, madeAtMs, (it) => broken.push(it));
  const read = (node, chain, atMs) =>
    judge.output(
      node,
      0,
      [...chain].map((id) => ({ id, payload: id })),
      atMs,
    );
  const readAll = (chain, atMs) => [0, 1].map((node) => read(node, chain, atMs));
  return { judge, read, readAll, broken, properties: () => broken.map((it) => it.property) };
}

test("a node that lags revokes nothing", () => {
  const { judge, read, broken } = court("immediate");
  read(0, "ABC", 10);
  read(1, "A", 20);
  expect(broken).toEqual([]);
  expect(judge).toMatchObject({ agreed: 1, deepestRevocation: 0, lastRevocationAtMs: undefined });
});

test.for([
  ["two nodes differ", 1, "AXYZ", 2],
  ["a node changes its mind", 0, "AXYZ", 2],
  ["a node's output shrinks", 0, "AB", 1],
])("when %s, each kind of finality has its own verdict", ([, node, later, depth]) => {
  for (const [finality, atMs, verdict] of [
    ["immediate", 20, ["agreement"]],
    [SETTLES, 200, []],
    [SETTLES, 201, ["settling"]],
    ["unsettled", 9999, []],
  ]) {
    const { judge, read, properties } = court(finality);
    read(0, "ABC", 10);
    read(node, later, atMs);
    expect(properties()).toEqual(verdict);
    expect(judge).toMatchObject({ deepestRevocation: depth, lastRevocationAtMs: atMs });
  }
});

test("the deepest revocation need not be the last", () => {
  const { judge, read } = court("unsettled");
  read(0, "ABC", 10);
  read(0, "XY", 20);
  read(0, "XZ", 30);
  expect(judge).toMatchObject({ deepestRevocation: 3, lastRevocationAtMs: 30 });
});

test.for([
  ["invalid 1", "the application refuses"],
  ["Q", "nobody proposed"],
])("the payload %s breaks validity, even while revocations are allowed", ([payload, why]) => {
  const { read, broken } = court(SETTLES);
  read(0, [payload], 10);
  expect(broken).toEqual([{ property: "validity", detail: expect.stringContaining(why) }]);
});

test("keeping entries that were never output is an error", () => {
  expect(() => court("immediate").judge.output(0, 1, [], 10)).toThrow("keeps 1 of 0");
});

test("growth counts only beyond what any node had at stability, and only at all nodes", () => {
  const { judge, read, readAll } = court("immediate");
  read(0, "AB", 99);
  readAll("AB", 110);
  readAll("ABC", 120);
  read(0, "ABCD", 130);
  expect(judge).toMatchObject({ isDone: false, recoveredAtMs: 120 });
  read(1, "ABCD", 140);
  expect(judge.isDone).toBe(true);
});

test("a run cannot end by growth that could still be revoked", () => {
  const { judge, readAll } = court(SETTLES);
  readAll("ABCD", 200);
  readAll("ABCDE", 210);
  expect(judge.isDone).toBe(false);
  readAll("ABCDEF", 220);
  expect(judge.isDone).toBe(true);
});

test("a long chain that is revoked in time need not be outgrown", () => {
  const { judge, readAll } = court(SETTLES);
  readAll("ABCDEF", 50);
  readAll("X", 150);
  readAll("XYZ", 250);
  expect(judge).toMatchObject({ isDone: true, recoveredAtMs: 250 });
});

test("chains that grow apart are not growth", () => {
  const { judge, read } = court("unsettled");
  read(0, "ABCD", 300);
  read(1, "WXYZ", 300);
  expect(judge).toMatchObject({ isDone: false, agreed: 0 });
});

test("a revoked entry's wait is forgotten", () => {
  const { judge, read } = court("unsettled");
  read(0, "AB", 20);
  read(0, "AX", 50);
  expect(judge.finalityMs.get(0)).toEqual([10, 40]);
});

test("a scenario can lift the deadline of eventual finality, but never excuse immediate", () => {
  const conditions = { ...CALM, stableAtMs: 1000 };
  const [eventual, immediate] = [PROTOCOLS.get("lowest-id"), PROTOCOLS.get("chained")];
  expect(finalityOf(eventual, { conditions })).toEqual({ settledAtMs: 1300 });
  expect(finalityOf(eventual, { conditions, neverSettles: true })).toBe("unsettled");
  expect(finalityOf(immediate, { conditions, neverSettles: true })).toBe("immediate");
});

test("a run that outputs too little by its deadline breaks progress", async () => {
  const stage = () => ({ conditions: CALM, route: () => "lost", deadlineMs: 5000 });
  const { breach } = await play(PROTOCOLS.get("chained"), stage, 1);
  expect(breach).toMatchObject({ property: "progress", atMs: 5000 });
});

test("a watcher can allow revocations in place of a deadline, and growth counts from the last", () => {
  let isAllowed = true;
  const watchers = [{}, { mayRevoke: () => isAllowed }];
  const finality = finalityOf(PROTOCOLS.get("lowest-id"), { conditions: CALM }, watchers);
  const { judge, read, readAll, properties } = court(finality);
  read(0, "AB", 9000);
  readAll("XYZ", 9100);
  readAll("XYZA", 9200);
  expect([properties(), judge.isDone]).toEqual([[], false]);
  readAll("XYZAB", 9300);
  expect(judge.isDone).toBe(true);
  isAllowed = false;
  read(0, "XYZAC", 9400);
  expect(properties()).toContain("settling");
});

test("a run does not end while a watcher waits", async () => {
  const stage = () => ({ conditions: CALM, watcher: { isWaiting: () => true }, deadlineMs: 5000 });
  const { breach, heights } = await play(PROTOCOLS.get("chained"), stage, 1);
  expect(breach).toMatchObject({ property: "progress", atMs: 5000 });
  expect(heights).toBeGreaterThan(CALM.heights);
});
