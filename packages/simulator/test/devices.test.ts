import { expect, test } from "vitest";
import { DiskFull, MachineDisk } from "../src/machine/disk.ts";
import { Random } from "../src/random.ts";
import { Scheduler } from "../src/scheduler.ts";

test("events run by time, then in the order they were set, with promises settled between", async () => {
  const scheduler = new Scheduler();
  const random = new Random(1);
  const times = Array.from({ length: 200 }, () => random.between(0, 20));
  const ran = [];
  for (const [index, atMs] of times.entries()) {
    scheduler.after(atMs, async () => {
      for (let hop = index % 7; hop > 0; hop--) await undefined;
      ran.push(index);
    });
  }
  scheduler.after(3, () => ran.push("cancelled"))();
  await scheduler.run(() => false);
  expect(ran).toEqual([...times.keys()].sort((a, b) => times[a] - times[b]));
});

test("a crash keeps what was synced, loses what was not, and may tear what was being synced", async () => {
  const outcomes = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const scheduler = new Scheduler();
    const disk = new MachineDisk(scheduler, new Random(seed));
    const log = await disk.mount().openLog("log");
    const write = (text) => log.append(new TextEncoder().encode(text));
    write("safe ");
    await Promise.all([log.sync(), scheduler.run(() => false)]);
    write("doubtful");
    void log.sync();
    write(" lost");
    await disk.crash();
    const text = Buffer.from(await disk.durable.read("log")).toString();
    expect(text).toMatch(/^safe [doubtfl\0]{0,8}$/);
    outcomes.add(text === "safe doubtful" ? "whole" : text.includes("\0") ? "holed" : "cut");
  }
  expect(outcomes).toEqual(new Set(["whole", "holed", "cut"]));
});

test("a full disk fails the write, and keeps the old file", async () => {
  const scheduler = new Scheduler();
  const disk = new MachineDisk(scheduler, new Random(1));
  await disk.durable.replace("file", Uint8Array.of(1));
  disk.isFull = true;
  const refused = expect(disk.mount().replace("file", Uint8Array.of(2))).rejects.toThrow(DiskFull);
  await Promise.all([refused, scheduler.run(() => false)]);
  expect(await disk.durable.read("file")).toEqual(Uint8Array.of(1));
});
