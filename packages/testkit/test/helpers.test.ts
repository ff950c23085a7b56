import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { freePorts, ManualClock, tempDir, testContext, until } from "../src/index.ts";

test("a temporary folder lasts until its test ends", () => {
  // These hooks run in reverse, so this one follows the removal.
  onTestFinished(() => expect(existsSync(folder)).toBe(false));
  const folder = tempDir();
  expect(existsSync(folder)).toBe(true);
});

test("ports come in a row, and go to no other process while this one lives", async () => {
  const mine = await freePorts(50);
  expect(mine.map((port) => port - mine[0])).toEqual([...mine.keys()]);
  const code = `const { freePorts } = await import(process.argv[1]);
    const got = [];
    for (let count = 0; count < 2000; count++) got.push(...(await freePorts(1)));
    console.log(JSON.stringify(got));`;
  const source = join(import.meta.dirname, "../src/ports.ts");
  const args = ["--import", "tsx", "--input-type=module", "-e", code, source];
  const theirs = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
  expect(new Set([...mine, ...theirs]).size).toBe(2050);
});

test("until returns the first truthy value, and says what it gave up on", async () => {
  const answers = [0, undefined, "here"];
  expect(await until(async () => answers.shift())).toBe("here");
  await expect(until(() => Promise.reject(new Error("refused")), "a block", 0)).rejects.toThrow(
    "gave up waiting for a block (last error: refused)",
  );
});

test("the manual clock fires timers in order, with those that promises set on the way", async () => {
  const clock = new ManualClock(0n);
  const fired = [];
  const note = (name) => () => fired.push([name, clock.elapsedMs()]);
  clock.after(30, note("first of two"));
  clock.after(30, note("second of two"));
  clock.after(51, note("too late"));
  clock.after(5, note("cancelled"))();
  new Promise((resolve) => clock.after(10, resolve)).then(() => clock.after(10, note("chained")));
  await clock.advance(50);
  expect(fired).toEqual([
    ["chained", 20],
    ["first of two", 30],
    ["second of two", 30],
  ]);
  expect([clock.now(), clock.pendingTimers]).toEqual([50_000_000n, 1]);
});

test("a test context merges its config, and records logs and failures", () => {
  const context = testContext({ config: { mempool: { size: 3 }, p2p: { laddr: undefined } } });
  expect(context.config.mempool).toMatchObject({ size: 3, cacheSize: 100_000 });
  expect(context.config.p2p.laddr).toBeUndefined();
  context.logger.debug({ height: 4 }, "hello");
  context.fail("broken");
  expect(context.logs).toEqual([{ level: "debug", height: 4, msg: "hello" }]);
  expect(context.failures).toEqual(["broken"]);
});
