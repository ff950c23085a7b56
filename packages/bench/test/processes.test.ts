import { existsSync } from "node:fs";
import { until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { isRunning, parseMemory, parseStat } from "../src/proc.ts";
import { MemoryWatch } from "../src/watch.ts";
import { Workspace } from "../src/workspace.ts";

test("processor time is user plus system, whatever the process is called", () => {
  const stat = (state) => `9 (a) b) ${state} 1 9 9 0 -1 0 5 0 0 0 120 30 7 7 20 0 11 0 4321 1 2`;
  expect(parseStat(stat("S"))).toEqual({ cpuMs: 1500, startTicks: 4321 });
  expect(parseStat(stat("Z"))).toBeUndefined();
});

test("memory is read in MiB", () => {
  const status = "Name:\tnode\nVmHWM:\t  204800 kB\nVmRSS:\t  102400 kB\nRssAnon:\t     512 kB\n";
  expect(parseMemory(status)).toEqual({ highWaterMiB: 200, residentMiB: 100, anonymousMiB: 0.5 });
  expect(parseMemory("Name:\tnode\n")).toBeUndefined();
});

test.runIf(process.platform === "linux")("a death is noticed, and nothing is left", async () => {
  const workspace = new Workspace();
  onTestFinished(() => workspace.close());
  const start = (name) => workspace.start(name, process.execPath, ["-e", "setInterval(Date, 1e3)"]);
  const [victim, survivor] = [await start("victim"), await start("survivor")];
  const watch = new MemoryWatch([survivor, victim]);

  process.kill(victim.pid, "SIGKILL");
  await until(() => !isRunning(victim), "the victim's end");
  expect(() => watch.sample()).toThrow(`victim (pid ${victim.pid}) died or was restarted`);

  expect(isRunning(survivor)).toBe(true);
  await workspace.close();
  expect(isRunning(survivor)).toBe(false);
  expect(existsSync(workspace.folder)).toBe(false);
});
