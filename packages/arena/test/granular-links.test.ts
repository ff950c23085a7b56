import { checkLinks, hopsOf } from "@quorate/protocols/granular";
import { Random } from "@quorate/simulator/time";
import { expect, test } from "vitest";
import { cliqueOf } from "../src/entrants/granular/networks.ts";

const range = (size) => Array.from({ length: size }, (_, node) => node);
const clique = (size) => cliqueOf(range(size));
/** Each node is linked to this many on either side. */
const ring = (size, reach = 1) =>
  clique(size).filter(([one, other]) => Math.min(other - one, size - other + one) <= reach);

const subsets = (items) =>
  items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);

function reached(from, faulty, links, hops) {
  let nodes = from;
  for (let hop = 0; hop < hops; hop++) {
    const touched = links.filter((link) => link.some((node) => nodes.includes(node))).flat();
    nodes = [...new Set([...nodes, ...touched])].filter((node) => !faulty.includes(node));
  }
  return nodes;
}

/** Theorem 1 word for word, given what it means for some nodes to reach f + 1. */
function holds(size, faults, reachesEnough) {
  return subsets(range(size))
    .filter(({ length }) => length <= faults)
    .every((faulty) =>
      subsets(range(size).filter((node) => !faulty.includes(node)))
        .filter(({ length }) => length === size - 2 * faults)
        .every((some) => reachesEnough(some, faulty)),
    );
}

test.for([
  ["four nodes need no links", 4, 1, [], "sufficient"],
  ["three need the triangle", 3, 1, clique(3), "sufficient"],
  ["two sides of it will not do", 3, 1, clique(3).slice(1), "cut"],
  ["five bear two as a clique", 5, 2, clique(5), "sufficient"],
  ["but not as a ring", 5, 2, ring(5), "cut"],
  ["half is too many", 4, 2, clique(4), "too-few-validators"],
  ["64 bear 21 with no links", 64, 21, [], "sufficient"],
  ["but not 22", 64, 22, [], "cut"],
  ["64 bear 31 as a clique", 64, 31, clique(64), "sufficient"],
  ["and with 16 neighbours on either side", 64, 31, ring(64, 16), "sufficient"],
  ["but not with 15", 64, 31, ring(64, 15), "cut"],
])("%s", ([, size, faults, links, kind]) => {
  expect(checkLinks(size, faults, links).kind).toBe(kind);
});

test("it agrees with the theorem on random networks, names a true cut, and d hops suffice", () => {
  const random = new Random(1);
  const counts = { sufficient: 0, cut: 0 };
  for (let trial = 0; trial < 300; trial++) {
    const size = random.between(3, 8);
    const faults = random.between(Math.ceil(size / 3), Math.floor((size - 1) / 2));
    if (size < 2 * faults + 1) continue;
    const links = random.some(clique(size), random.pick([0.3, 0.6, 0.75, 0.9]));
    const verdict = checkLinks(size, faults, links);
    counts[verdict.kind]++;
    if (verdict.kind === "sufficient") {
      const hops = hopsOf(size, faults, links);
      const isEnough = (some, faulty) => reached(some, faulty, links, hops).length > faults;
      expect(holds(size, faults, isEnough), JSON.stringify(links)).toBe(true);
      continue;
    }
    const { faulty, cutOff } = verdict;
    expect(reached(cutOff, faulty, links, size)).toEqual(cutOff);
    expect(Math.max(faulty.length, cutOff.length)).toBeLessThanOrEqual(faults);
    expect(cutOff.length).toBeGreaterThanOrEqual(size - 2 * faults);
  }
  expect(Math.min(counts.sufficient, counts.cut)).toBeGreaterThan(50);
});

test("the appendix's definition, a path to some of f + 1 nodes, accepts three with no links", () => {
  const reachesOneOfTwo = (some, faulty) =>
    subsets(range(3).filter((node) => !faulty.includes(node)))
      .filter(({ length }) => length >= 2)
      .some((others) => reached(some, faulty, [], 3).some((node) => others.includes(node)));
  expect(holds(3, 1, reachesOneOfTwo)).toBe(true);
  expect(checkLinks(3, 1, []).kind).toBe("cut");
});

test("a search that is too large ends, and says so", () => {
  const links = new Random(1).some(clique(200), 0.1);
  expect(checkLinks(200, 70, links).kind).toBe("too-large");
});
