import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { quorate, refusal, run } from "./support/command.ts";

const PROTOCOLS = [
  "tenderbake",
  "tenderbake-accountable",
  "chained",
  "granular",
  "polc",
  "lockstep",
  "epoch",
  "epoch-chained",
  "hotstuff",
  "lowest-id",
  "accountable-forking",
  "zlb",
];

async function simulate(protocol, ...flags) {
  const { code, stdout, stderr } = await quorate("sim", "--protocol", protocol, "--json", ...flags);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

async function expectReplay(violation) {
  const replayed = await run("sh", ["-c", `${violation.replay} --json`]);
  expect(JSON.parse(replayed.stdout).violations).toEqual([violation]);
}

test.each(PROTOCOLS)("%s decides in random runs", async (protocol) => {
  const summary = await simulate(protocol, "--runs", 3);
  expect(summary).toMatchObject({ runs: 3, violations: [], brokenAssumptions: [] });
  expect(summary.heights).toBeGreaterThanOrEqual(3);
});

test("a seed gives one trace in any process, and another seed gives another", async () => {
  const first = await simulate("chained");
  expect(first.finality).toEqual({
    promised: "immediate",
    seen: "immediate",
    deepestRevocation: 0,
    lastRevocationAtMs: null,
  });
  expect(await simulate("chained", "--scenario", "random", "--seed", 1)).toEqual(first);
  expect((await simulate("chained", "--seed", 2)).traceHash).not.toBe(first.traceHash);
});

test("eventual finality is reported with its revocations", async () => {
  const { stdout } = await quorate("sim", "--protocol", "lowest-id", "--runs", 10);
  expect(stdout).toMatch(/^Finality +eventual promised, eventual seen/m);
  expect(stdout).toMatch(/^Revoked +up to \d+ blocks? deep \(seed \d+\); last at [\d,]+ ms/m);
});

test("a flaw shows only as printed, fails nothing, and replays", async () => {
  const scenarios = await simulate("chained", "--list");
  const { name, breaksAsPrinted } = scenarios.find((it) => it.breaksAsPrinted && !it.breaks);
  expect((await simulate("chained", "--scenario", name)).violations).toEqual([]);
  const { violations } = await simulate("chained", "--scenario", name, "--as-printed");
  expect(violations).toMatchObject([{ seed: 1, property: breaksAsPrinted }]);
  await expectReplay(violations[0]);
});

test.each(["fork-equivocation", "fork-amnesia"])("%s names the guilty", async (scenario) => {
  const summary = await simulate("tenderbake-accountable", "--scenario", scenario);
  expect(summary.violations).toEqual([]);
  expect(summary.accused.length).toBeGreaterThanOrEqual(2);
  expect(summary.byzantine).toEqual(expect.arrayContaining(summary.accused));
});

test("a file outside the assumptions says which, and its violation fails and replays", async () => {
  const file = join(tempDir(), "two are silent.toml");
  writeFileSync(file, 'faulty = [{ node = 0, lie = "silence" }, { node = 1, lie = "silence" }]');
  const flags = ["--scenario-file", file, "--runs", 5, "--fail-fast", "--json"];
  const { code, stdout } = await quorate("sim", ...flags);
  const summary = JSON.parse(stdout);
  expect({ code, ...summary }).toMatchObject({
    code: 1,
    runs: 1,
    violations: [{ property: "progress" }],
    brokenAssumptions: ["under a third is faulty, but 2 of 4 are"],
  });
  await expectReplay(summary.violations[0]);
});

test.each([
  ["--protocol constructor", /--protocol "constructor" is not one of: tendermint, .*hotstuff/],
  ["--protocol chained --scenario none", /--scenario "none" is not one of: random, calm, \w/],
  ["--protocol chained --as-printed", /the scenario random shows no flaw.*these do: \w/],
  ["--as-printed", /no scenario of tendermint shows a flaw/],
  ["--protocol chained --html run.html", /--html draws only .* tendermint/],
  ["--scenario-file a.toml --html run.html", /--html draws only/],
  ["--scenario-file a.toml --scenario fork", /--scenario-file.* cannot be used with.*--scenario/],
  ["--scenario-file a.toml --as-printed", /--as-printed.* cannot be used with.*--scenario-file/],
  ["--scenario-file package.json", /--scenario-file: package.json: line 1, column 1/],
])("%s is refused", async (flags, why) => {
  expect(await quorate("sim", ...flags.split(" "))).toEqual(refusal(why));
});
