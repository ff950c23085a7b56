import { expect, onTestFinished, test, vi } from "vitest";
import { createLogger } from "../src/index.ts";

test("a peer's text in a log line cannot steer the terminal, and keeps its meaning", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const moniker = "\u001b[2J \u009b2J \u007f é";
  createLogger("node").info({ moniker }, "peer connected");
  const [[line]] = write.mock.calls;
  expect(line).toMatch(/^\P{Cc}*\n$/u);
  expect(JSON.parse(line).moniker).toBe(moniker);
});
