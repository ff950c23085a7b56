import fc from "fast-check";
import { expect, test } from "vitest";
import { Looks, NIL_LOOK } from "../src/report/glyphs.ts";
import { layOutTimeline, MARK_PITCH, STRIP_WIDTH } from "../src/report/layout.ts";
import { pageOf } from "../src/report/page.ts";
import { downtimesOf, locksOf } from "../src/report/spans.ts";
import { SCENARIOS } from "../src/scenarios.ts";
import { layOut } from "../src/topology.ts";

/** One moment a millisecond, each written as "PLACE KIND HEIGHT ROUND VALUE". */
function story(...lines) {
  return lines.map((line, atMs) => {
    const [place, kind, height, round, value] = line.split(" ");
    const where = height && { height: Number(height), round: Number(round), value };
    return { atMs, place: Number(place), kind, ...where };
  });
}

function page({ plan, ...rest }, text = "calm") {
  const run = { plan: { ...SCENARIOS.get("calm").plan(1), ...plan }, heights: 1, endedAtMs: 50 };
  return pageOf({ ...run, moments: [], ...rest }, { scenario: text, replay: text });
}

const END = { atMs: 99 };
const timesOf = (spans) => spans.map(({ from, to }) => `${from.atMs}-${to.atMs}`).join(" ");

test.each([
  ["ends at its own node's decision", ["1 decision 1 0 A", "0 decision 1 0 A"], "0-2"],
  ["outlasts nil precommits and prevotes", ["0 prevote 1 2 B", "0 precommit 1 2 nil"], "0-99"],
  ["gives way to a later lock", ["0 precommit 1 2 B"], "0-1 1-99"],
  ["outlasts a restart", ["0 crash", "0 start", "0 decision 0 0 Z", "0 precommit 1 1 A"], "0-99"],
])("a lock %s", (_, lines, times) => {
  expect(timesOf(locksOf(story("0 precommit 1 1 A", ...lines), END))).toBe(times);
});

test("a node is down from its crash until its start, or the end", () => {
  const moments = story("0 start", "0 crash", "1 crash", "0 start");
  expect(timesOf(downtimesOf(moments, END))).toBe("1-3 2-99");
});

test("a block keeps its look, and shares it with no rival", () => {
  const moments = story(
    "0 proposal 1 0 X",
    "1 prevote 1 0 nil",
    "1 prevote 1 1 Y",
    "2 decision 1 0 X",
  );
  const [first, nil, rival, again] = moments.map((moment) => new Looks(moments).of(moment));
  expect([first.letter, rival.letter]).toEqual(["A", "B"]);
  expect(rival.className).not.toBe(first.className);
  expect(again).toEqual(first);
  expect(nil).toBe(NIL_LOOK);
});

test("marks keep their order, never overlap and stay within a strip, however time passes", () => {
  const step = fc.tuple(fc.constantFrom(0, 0, 1e-6, 1, 40, 100, 60_000), fc.nat(3));
  const steps = fc.array(step, { maxLength: 300, size: "max" });
  const property = fc.property(steps, fc.double({ min: 0, max: 1, noNaN: true }), (gaps, share) => {
    let nowMs = 0;
    const moments = gaps.map(([gapMs, place]) => {
      nowMs += gapMs;
      return { atMs: nowMs, place, kind: "prevote" };
    });
    const run = { moments, stableAtMs: share * nowMs, endedAtMs: nowMs };
    const { marks, stable, end } = layOutTimeline(run);
    const misplaced = marks.filter(({ x, atMs, place }, index) => {
      const before = marks.slice(0, index).findLast((mark) => mark.place === place);
      const isInOrder = x >= (marks[index - 1]?.x ?? 0) && x < end.x;
      const fromEdge = Math.min(x % STRIP_WIDTH, STRIP_WIDTH - (x % STRIP_WIDTH));
      const hasRoom = (!before || x - before.x >= MARK_PITCH) && fromEdge >= MARK_PITCH / 2;
      return !(isInOrder && hasRoom && x < stable.x === atMs < stable.atMs);
    });
    expect(marks).toHaveLength(moments.length);
    expect(misplaced).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("the page tells the plan in words, silent validators included", () => {
  const plan = {
    ...layOut([[], [], ["silent"], ["flood"]], "sentries"),
    powers: [50n, 40n, 10n, 20n],
    changes: [{ height: 1, validator: 1, power: 30n }],
    mishaps: ["full-disks"],
  };
  const text = page({ plan }).replaceAll("</td><td>", "|");
  expect(text).toContain("v1|40, then 30 from height 3|correct|s1");
  expect(text).toContain("s0|sentry|correct|v0, s1, v3");
  expect(text).toContain("v2|10|says nothing|nobody");
  expect(text).toContain("v3|20|floods later rounds and heights|s0, s1");
  expect(text).toContain("disks fill up");
});

test("a lock that spans strips is drawn in each, and every mark has its tooltip", () => {
  const votes = Array.from({ length: 120 }, (_, round) => `1 prevote 1 ${round} nil`);
  const text = page({
    moments: story("0 precommit 1 0 AB", ...votes),
    stableAtMs: 7,
    endedAtMs: 200,
  });
  expect(text.match(/<svg class="strip"/g)).toHaveLength(3);
  expect(text.match(/v0 was locked on block AB \(h1 r0\) from 0 ms to 200 ms/g)).toHaveLength(3);
  expect(text.match(/<title>\d+ ms: v1 prevoted nil at height 1/g)).toHaveLength(120);
  expect(text).toContain("<title>7 ms: network stable");
  expect(text).not.toMatch(/NaN|undefined/);
});

test("text stays text", () => {
  const hostile = `</title><script>alert("&'")</script>`;
  const text = page(
    {
      plan: { nodes: [{ name: hostile, validator: 0, lies: [] }], links: [] },
      moments: story(`0 precommit 1 0 ${hostile}`),
      breach: { property: hostile, detail: hostile, atMs: 50 },
    },
    hostile,
  );
  expect(text).not.toContain("<script");
  expect(text).toContain("&#60;script&#62;alert(&#34;&#38;&#39;&#34;)");
});
