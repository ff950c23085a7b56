import { readFileSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { LogFile } from "../src/devnet/log-file.ts";

const FULL = 16 * 1024 * 1024;

test("a devnet's full log moves aside, and its process writes on at the start", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const path = join(tempDir(), "logs/node.log");
  const log = new LogFile(path);
  onTestFinished(() => log.close());
  writeSync(log.descriptor, Buffer.alloc(FULL, "x"));
  vi.runOnlyPendingTimers();
  expect(statSync(path).size).toBe(FULL);

  log.beginRun();
  writeSync(log.descriptor, "\n");
  vi.runOnlyPendingTimers();
  writeSync(log.descriptor, "the end\n");
  expect(statSync(`${path}.1`).size).toBe(FULL + 1);
  expect(readFileSync(path, "utf8")).toBe("the end\n");
  expect(log.lastWords()).toBe("the end");
});
