import { expect, test } from "vitest";
import { blindSpots, doubleSignings, recordsGoneBack } from "../src/checks/signing.ts";
import { PROPOSER } from "../src/history.ts";

/** From "SOURCE SIGNER HEIGHT/ROUND STEP BYTES". */
function signing(text) {
  const [source, signer, height, round, step, signBytes] = text.split(/[ /]/);
  const place = { height: Number(height), round: Number(round), step };
  return { source, signer: signer === "?" ? PROPOSER : signer, ...place, signBytes };
}

test.for([
  ["wire a 5/0 prevote aa", "wire a 5/0 prevote bb", 1],
  ["wire a 5/0 precommit aa", "record a 5/0 precommit bb", 1],
  ["record a 5/0 prevote aa", "record a 5/0 prevote bb", 1],
  ["wire ? 5/0 proposal aa", "wire ? 5/0 proposal bb", 1],
  ["record a 5/0 proposal aa", "wire ? 5/0 proposal bb", 1],
  ["wire a 5/0 prevote aa", "record a 5/0 prevote aa", 0],
  ["wire a 5/0 prevote aa", "wire b 5/0 prevote bb", 0],
  ["wire a 5/0 prevote aa", "wire a 6/0 prevote bb", 0],
  ["wire a 5/0 prevote aa", "wire a 5/1 prevote bb", 0],
  ["wire a 5/0 prevote aa", "wire a 5/0 precommit bb", 0],
])("%s, then %s: %i double signings", ([first, second, count]) => {
  expect([...doubleSignings([first, second].map(signing))]).toHaveLength(count);
});

test.for([
  ["record a 5/0 prevote aa", "record a 4/3 precommit bb", 1],
  ["record a 5/1 proposal aa", "record a 5/0 precommit bb", 1],
  ["record a 5/0 precommit aa", "record a 5/0 prevote bb", 1],
  ["wire a 5/0 prevote aa", "record a 5/0 proposal bb", 1],
  ["record a 5/0 prevote aa", "record a 5/0 prevote aa", 0],
  ["record a 5/2 precommit aa", "record a 6/0 proposal bb", 0],
  ["record a 5/0 prevote aa", "record b 4/0 prevote bb", 0],
  ["record a 5/0 prevote aa", "wire a 4/0 precommit bb", 0],
])("%s, then %s: %i records gone back", ([first, second, count]) => {
  expect([...recordsGoneBack([first, second].map(signing))]).toHaveLength(count);
});

test("a late vote does not hide that a record went back", () => {
  const seen = ["record a 9/0 prevote aa", "wire a 4/0 precommit bb", "record a 8/0 prevote cc"];
  expect([...recordsGoneBack(seen.map(signing))]).toEqual([
    "the record of a shows a prevote at height 8, round 0, " +
      "after the record showed a prevote at height 9, round 0",
  ]);
});

test("a run that saw too little fails", () => {
  const votes = (name) => ["prevote", "precommit"].map((step) => `wire ${name} 1/0 ${step} aa`);
  const records = ["record a 1/0 prevote aa", "record b 1/0 prevote aa"];
  const all = ["wire ? 1/0 proposal aa", ...votes("a"), ...votes("b"), ...records];
  const spots = (heights, without = /^$/) => [
    ...blindSpots(all.filter((each) => !without.test(each)).map(signing), ["a", "b"], heights),
  ];
  expect(spots(1)).toEqual([]);
  expect(spots(2)).toEqual(["only 5 signed messages were seen in 2 heights"]);
  expect(spots(0, /proposal/)).toEqual(["no proposal was seen"]);
  expect(spots(0, /wire b/)).toEqual(["the wire showed nothing that b signed"]);
  expect(spots(0, /record a/)).toEqual(["the record showed nothing that a signed"]);
});
