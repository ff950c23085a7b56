import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";

function links(validators, faults, pairs, ...more) {
  const flags = pairs.flatMap((pair) => ["--link", pair]);
  return quorate("links", "--validators", validators, "--faults", faults, ...flags, ...more);
}

function clique(size) {
  const nodes = Array.from({ length: size }, (_, node) => node);
  return nodes.flatMap((one) => nodes.slice(one + 1).map((other) => `${one}-${other}`));
}

test("sufficient links succeed", async () => {
  expect(await links(3, 1, ["0-1", "2-1", "0-2"])).toEqual({
    code: 0,
    stdout: "the synchronous links are sufficient for 1 faulty of 3 validators\n",
    stderr: "",
  });
  expect(await links(64, 21, [])).toMatchObject({ code: 0 });
  const { code, stdout } = await links(64, 31, clique(64), "--json");
  expect([code, JSON.parse(stdout).sufficient]).toEqual([0, true]);
});

test("links that are not sufficient fail, and name the faulty nodes and those cut off", async () => {
  const { code, stdout } = await links(3, 1, ["0-1", "1-2"], "--json");
  expect([code, JSON.parse(stdout)]).toEqual([
    1,
    {
      sufficient: false,
      faulty: [1],
      cutOff: [0],
      reason: expect.stringContaining("node 1 faulty"),
    },
  ]);
  expect(await links(4, 2, clique(4))).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("takes 5 validators or more"),
  });
});

test("a search that is too large is refused", async () => {
  const sparse = clique(200).filter((pair) => createHash("sha256").update(pair).digest()[0] < 26);
  expect(await links(200, 70, sparse, "--json")).toEqual(refusal(/search is too large/));
});

test("bad flags are refused", async () => {
  expect(await links(3, 1, ["0-3"])).toEqual(refusal(/--link 0-3 .* from 0 to 2/));
  expect(await links(3, 1, ["1-1"])).toEqual(refusal(/two different validators/));
  expect(await links(3, 1, ["0,1"])).toEqual(refusal(/such as 0-1/));
  expect(await links(0, 1, [])).toEqual(refusal(/--validators/));
});
