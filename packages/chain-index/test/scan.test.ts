import { matches, parseQuery } from "@quorate/query";
import { createMemoryDisk } from "@quorate/storage";
import fc from "fast-check";
import { expect, test } from "vitest";
import { IndexStore } from "../src/index.ts";
import { append, find, hashOf, pacer } from "./support.ts";

const LONG = "x".repeat(90);
const KEYS = ["a.x", "a.y", "a.b.x", "é.ü", `${LONG}.x`, "tx.fee", "tx.height", "block.height"];
const NUMBERS = [
  "0",
  "2",
  "8",
  "8.5",
  "10",
  "9007199254740992",
  "9007199254740993",
  "9".repeat(320),
];
const DATES = ["1960-01-01", "2024-02-29", "2024-03-01"];
const TIMES = [
  "2024-03-01T00:00:00Z",
  "2024-03-01T01:00:00+01:00",
  "2024-03-01T00:00:00.000000001Z",
];
const TEXTS = [
  "",
  "ann",
  "anna",
  "8stake",
  "008",
  "-3",
  "~",
  "a\tb\n",
  "𝔘é",
  `${LONG}1`,
  `8${LONG}`,
];
const names = fc.nat(40).map((number) => `tx ${number}`);

const pair = fc.tuple(
  fc.constantFrom(...KEYS),
  fc.constantFrom(...NUMBERS, ...DATES, ...TIMES, ...TEXTS),
  fc.nat(9).map((number) => number > 0),
);
const pairs = fc.array(pair, { maxLength: 5 });
const txs = fc.array(fc.record({ name: names, pairs }), { maxLength: 5 });
// A crowd fills several pages, and makes some conditions too common to be worth following.
const crowd = fc.tuple(txs, fc.nat(120)).map(([some, times]) => Array(times).fill(some).flat());
const change = fc.oneof(
  { weight: 20, arbitrary: fc.record({ txs, pairs }) },
  { weight: 1, arbitrary: fc.record({ txs: crowd, pairs }) },
  { weight: 1, arbitrary: fc.record({ prune: fc.nat(4) }) },
  { weight: 1, arbitrary: fc.record({ rollBack: fc.nat(3) }) },
  { weight: 1, arbitrary: fc.constant({ reopen: true }) },
  { weight: 4, arbitrary: fc.constant({ tidy: true }) },
);

const comparison = fc.constantFrom("=", "<", "<=", ">", ">=");
const words = (...parts) => fc.tuple(...parts).map((each) => each.join(" "));
const key = fc.constantFrom(...KEYS, "a.x", "a.x", "a", "a.b", "tx", "tm.event", "tx.hash", LONG);
const text = fc.constantFrom(...TEXTS, ...DATES, "8", "an", "x1", "Tx", "NewBlock", "A");
const bound = fc.oneof(
  fc.constantFrom(...NUMBERS.slice(0, -1), "9".repeat(310)),
  fc.constantFrom(...DATES.map((date) => `DATE ${date}`), ...TIMES.map((time) => `TIME ${time}`)),
);
const height = fc.tuple(fc.nat(60), fc.constantFrom("", "", ".5")).map((parts) => parts.join(""));
const condition = fc.oneof(
  key.map((name) => `${name} EXISTS`),
  words(
    key,
    fc.constantFrom("=", "CONTAINS"),
    text.map((each) => `'${each}'`),
  ),
  words(key, comparison, bound),
  words(fc.constantFrom("tx.height", "block.height"), comparison, height),
  fc
    .tuple(key, bound, bound)
    .map(([name, low, high]) => `${name} >= ${low} AND ${name} <= ${high}`),
  names.map((name) => `tx.hash = '${hashOf(name).toLowerCase()}'`),
);
const { query } = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 3 },
    condition,
    words(tie("query"), fc.constantFrom("AND", "OR"), tie("query")),
    tie("query").map((inner) => `(${inner})`),
  ),
}));
const request = fc.record({
  text: query.filter((each) => Buffer.byteLength(each) <= 512),
  kind: fc.constantFrom("tx", "tx", "block"),
  isDescending: fc.boolean(),
  skip: fc.oneof(fc.nat(3), fc.nat(200)),
});

function valuesOf(indexed, builtIn) {
  const values = new Map(Object.entries(builtIn).map(([name, value]) => [name, [value]]));
  for (const [name, value, isIndexed] of indexed) {
    if (isIndexed && !(name in builtIn)) values.set(name, [...(values.get(name) ?? []), value]);
  }
  return values;
}

function rowsIn(blocks, kind) {
  return blocks.flatMap(({ height, txs, pairs }) => {
    if (kind === "block") {
      const values = valuesOf(pairs, { "tm.event": "NewBlock", "block.height": `${height}` });
      return { hit: { hash: hashOf(`block ${height}`), height, index: 0 }, values };
    }
    return txs.map((tx, index) => {
      const hash = hashOf(tx.name);
      const builtIn = { "tm.event": "Tx", "tx.height": `${height}`, "tx.hash": hash };
      return { hit: { hash, height, index }, values: valuesOf(tx.pairs, builtIn) };
    });
  });
}

test("a search finds what a plain scan of all events finds", async () => {
  const history = fc.array(change, { maxLength: 120, size: "max" });
  const requests = fc.array(request, { minLength: 40, maxLength: 40 });
  let fruitful = 0;
  const property = fc.asyncProperty(history, requests, async (changes, asked) => {
    const disk = createMemoryDisk();
    let index = await IndexStore.open(disk);
    let blocks = [];
    for (const { txs, pairs, prune, rollBack, reopen, tidy } of changes) {
      if (txs) {
        await append(index, txs, pairs);
        blocks.push({ height: index.lastHeight, txs, pairs });
      } else if (prune < blocks.length) {
        blocks = blocks.slice(prune);
        await index.prune(blocks[0].height);
      } else if (rollBack <= blocks.length) {
        blocks.length -= rollBack;
        await index.truncate(index.lastHeight - rollBack);
      } else if (reopen) {
        await index.close();
        index = await IndexStore.open(disk);
      } else if (tidy) {
        await index.tidy(pacer());
      }
    }
    const rows = { tx: rowsIn(blocks, "tx"), block: rowsIn(blocks, "block") };
    for (const { text, kind, isDescending, skip } of asked) {
      const parsed = parseQuery(text);
      const all = rows[kind].filter(({ values }) => matches(parsed, values)).map(({ hit }) => hit);
      const hits = (isDescending ? all.toReversed() : all).slice(skip, skip + 7);
      const found = await find(index, text, { kind, isDescending, page: [skip, skip + 7] });
      expect(found, text).toEqual({ total: all.length, hits });
      if (all.length > 0 && all.length < rows[kind].length) fruitful++;
    }
  });
  await fc.assert(property, { numRuns: 30 });
  expect(fruitful).toBeGreaterThan(50);
});
