import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { loggedErrors, strayExits } from "../src/checks/processes.ts";
import { runChaos } from "../src/index.ts";
import { planKills } from "../src/plan.ts";

const KILLED = "Restarting a: it got SIGKILL\n";

test.for([
  [KILLED, []],
  ["", ["a was not restarted after 1 of its kills"]],
  [KILLED + KILLED, ["a got 1 SIGKILL that the run did not send"]],
  [`${KILLED}Restarting b: it got SIGKILL\n`, ["b got 1 SIGKILL that the run did not send"]],
  [`${KILLED}Restarting a: it got SIGSEGV\n`, ["a ended by itself: it got SIGSEGV"]],
  [`${KILLED}Restarting b: the log is damaged\n`, ["b ended by itself: the log is damaged"]],
])("one kill of a, and the devnet says %j", ([log, faults]) => {
  expect([...strayExits(log, [{ victims: [{ name: "a" }] }])]).toEqual(faults);
});

test.for([
  ['{"level":"warn","msg":"could not link to a peer; retrying"}', 0],
  ["[41] 2026/01/02 03:04:05.678901 [INF] Server is ready", 0],
  ['{"level":"error","msg":"halting"}', 1],
  ['{"level":"error","err":{"level":"info"}}', 1],
  ["[41] 2026/01/02 03:04:05.678901 [FTL] Error listening on port", 1],
  ["TypeError: undefined is not a function", 1],
])("the log line %s counts as %i errors", ([line, count]) => {
  expect(loggedErrors("a", `${line}\n`)).toHaveLength(count);
});

test("a seed fixes a plan, which has every kind of kill and favours replicas", () => {
  const targets = ["validator", "sentry", "mempool", "nats", "evidence"].flatMap((role) =>
    [0, 1, 2, 3].map((site) => ({ name: `${role}${site}`, role })),
  );
  const plan = planKills(1, 200, targets);
  expect(planKills(1, 200, targets)).toEqual(plan);
  expect(planKills(2, 200, targets)).not.toEqual(plan);
  const ofKind = (kind) => plan.filter((each) => each.kind === kind);
  expect(ofKind("all").map(({ names }) => names.length)).toEqual(Array(8).fill(20));
  expect(new Set(ofKind("several").map(({ names }) => new Set(names).size))).toEqual(
    new Set([2, 3, 4]),
  );
  expect(ofKind("starting")).not.toEqual([]);
  for (const kill of ofKind("starting")) {
    expect(plan[plan.indexOf(kill) - 1].names).toContain(kill.names[0]);
  }
  const ofReplicas = ofKind("one").filter(({ names }) => /validator|sentry/.test(names[0]));
  expect(ofReplicas.length).toBeGreaterThan(ofKind("one").length / 2);
  expect(planKills(1, 1, targets)).toMatchObject([{ kind: "all" }]);
});

test("a devnet that ends fails the run, which keeps its folder", async () => {
  const bin = join(tempDir(), "broken.js");
  writeFileSync(bin, "console.error('no luck'); process.exit(3);");
  const { violations, kept } = await runChaos({ bin, layout: "embedded", kills: 1, seed: 1 });
  onTestFinished(() => rmSync(kept, { recursive: true }));
  expect(violations).toEqual([expect.stringContaining("quorate devnet ended with code 3")]);
  expect(readFileSync(join(kept, "devnet.log"), "utf8")).toBe("no luck\n");
  expect(JSON.parse(readFileSync(join(kept, "history.json"), "utf8"))).toMatchObject({
    violations,
  });
});
