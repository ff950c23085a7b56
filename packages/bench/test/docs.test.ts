import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { readPlan } from "../src/plan.ts";
import { writeToPage } from "../src/report/docs.ts";

const SOAK = "<!-- soak:start -->\nkept\n<!-- soak:end -->\n";
const plot = "<svg><title>Speed</title></svg>";
const report = (markdown) => ({ name: "bench", markdown, plots: { "speed.svg": plot } });

const BINARIES = { QUORATE_BIN: "quorate", COMETBFT_BIN: "cometbft" };

function pageOf(text) {
  const page = join(tempDir(), "page.md");
  writeFileSync(page, text);
  return page;
}

test("a report replaces its own block, and nothing else", () => {
  const page = pageOf(`Prose\n<!-- bench:start --><!-- bench:end -->\n${SOAK}`);
  writeToPage(page, report("old\n"));
  writeToPage(page, report("new $&\n"));
  expect(readFileSync(page, "utf8")).toBe(
    `Prose\n<!-- bench:start -->\n\nnew $&\n\n![Speed](speed.svg)\n\n<!-- bench:end -->\n${SOAK}`,
  );
  expect(readFileSync(join(page, "../speed.svg"), "utf8")).toBe(plot);
});

test("a page without the block is refused before anything runs, and ours has both", () => {
  const plan = (...args) => readPlan(args, BINARIES);
  expect(() => plan("--docs", pageOf(SOAK))).toThrow("needs <!-- bench:start -->");
  expect(plan("--docs").docs).toMatch(/docs\/performance\.md$/);
  expect(plan("--docs", "--soak", "30m").soak.seconds).toBe(1800);
});

test("a part of the benchmark cannot replace the whole of our page", () => {
  const refusal = "--docs replaces every figure";
  const alone = { QUORATE_BIN: "quorate" };
  expect(() => readPlan(["--docs", "--only", "sync"], BINARIES)).toThrow(refusal);
  expect(() => readPlan(["--docs", "--engine", "quorate"], BINARIES)).toThrow(refusal);
  expect(() => readPlan(["--docs"], alone)).toThrow(refusal);
  expect(readPlan(["--docs", "--soak", "30m"], alone).docs).toMatch(/performance\.md$/);
});
