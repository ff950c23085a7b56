import { reportText, runChaos } from "@quorate/chaos";
import { expect, test } from "vitest";
import { QUORATE } from "./support/command.ts";

// Each seed's plan has every kind of kill: of one, of several, during a start, and of all.
test.for([
  { layout: "embedded", kills: 6, seed: 11 },
  { layout: "split", kills: 5, seed: 30 },
])("a loaded $layout devnet loses nothing in $kills kills", async (run, { signal }) => {
  const report = await runChaos({ ...run, bin: QUORATE, signal });

  expect(report.violations, reportText(report)).toEqual([]);
  expect(report).toMatchObject({ kills: run.kills, killsOfAll: 1, nodesRead: 8 });
  expect(report.killsWhileWorking).toBeGreaterThan(1);
});
