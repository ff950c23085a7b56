import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { QUORATE, quorate, refusal, run } from "./support/command.ts";
import { eventually } from "./support/rpc.ts";

async function simulate(...flags) {
  const { code, stdout, stderr } = await quorate("sim", "--json", ...flags);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("a seed gives one trace in any process, and another seed gives another", async () => {
  const first = await simulate();
  expect(first).toMatchObject({ runs: 1, violations: [], rules: { 49: { runs: 1 } } });
  expect(first.heights).toBeGreaterThan(0);
  const defaults = ["--protocol", "tendermint", "--scenario", "random", "--seed", 1, "--runs", 1];
  expect(await simulate(...defaults)).toEqual(first);
  expect((await simulate("--seed", 2)).traceHash).not.toBe(first.traceHash);
});

test("a planned fork is listed, fails nothing, and comes with a command that replays it", async () => {
  const { violations } = await simulate(
    "--scenario",
    "fork",
    "--seed",
    5,
    "--runs",
    2,
    "--fail-fast",
  );
  expect(violations).toMatchObject([5, 6].map((seed) => ({ seed, property: "agreement" })));
  const replayed = await run("sh", ["-c", `${violations[1].replay} --json`]);
  expect(JSON.parse(replayed.stdout).violations).toEqual([violations[1]]);
});

test("--html draws the first violating run, and needs nothing else", async () => {
  const file = join(tempDir(), "run.html");
  const { code, stdout } = await quorate("sim", "--scenario", "fork", "--runs", 2, "--html", file);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Replay: .* sim --scenario fork --seed 2$/m);
  expect(stdout).toContain("2 forks, as planned");
  const page = readFileSync(file, "utf8");
  expect(page).toContain("<h1>Simulated run: fork, seed 1</h1>");
  expect(page).toContain('id="violation"');
  const decisions = page.matchAll(/v[01] decided block (\w+) at height 1</g);
  expect(new Set([...decisions].map(([, block]) => block)).size).toBe(2);
  expect(page).not.toMatch(/<script|src=|url\(|href="[^#]|NaN|undefined/);
});

test("--list names the scenarios", async () => {
  expect((await quorate("sim", "--list")).stdout).toMatch(/^random +\S.*^fork +\S/ms);
});

test.each([
  ["--scenario", "constructor", /--scenario "constructor" is not one of: random, .*fork/],
  ["--protocol", "raft", /--protocol.*tendermint/],
  ["--seed", "1.5", /--seed.*whole number/],
  ["--runs", "0", /--runs.*whole number from 1/],
  ["--html", ".", /--html.*path of a file/],
  ["--html", "no/such/folder/run.html", /--html.*ENOENT/],
])("%s %s is refused", async (flag, value, why) => {
  expect(await quorate("sim", flag, value)).toEqual(refusal(why));
});

// The `script` of util-linux gives the command a terminal.
const hasTerminals = process.platform === "linux" && existsSync("/usr/bin/script");

test.runIf(hasTerminals)(
  "a terminal shows progress, and Ctrl-C prints the runs so far",
  async () => {
    const command = 'exec "$NODE" "$QUORATE" sim --scenario fork --runs 1000000 --json';
    const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, QUORATE };
    const child = spawn("/usr/bin/script", ["-qec", command, "/dev/null"], { env });
    onTestFinished(() => child.kill("SIGKILL"));
    const closed = once(child, "close");
    let screen = "";
    child.stdout.on("data", (text) => {
      screen += text;
    });
    await eventually(() => screen.includes("] 1/1000000 runs"), "the first run");
    child.stdin.write("\u0003");
    expect((await closed)[0]).toBe(1);
    const { runs, violations } = JSON.parse(screen.match(/\{.*\}/)[0]);
    expect(violations).toHaveLength(runs);
    expect(screen).toContain(`Interrupted after ${runs} of 1000000 runs`);
  },
);
