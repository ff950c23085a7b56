import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { reportOf } from "../src/report.ts";
import { chooseRows, idOf } from "../src/rows.ts";

const MAIN = fileURLToPath(new URL("../src/main.ts", import.meta.url));

function bench(...args) {
  return spawnSync(process.execPath, ["--import", "tsx", MAIN, ...args], { encoding: "utf8" });
}

describe("pnpm bench:wan", () => {
  test("chooses rows by experiment, by timeouts or by both", () => {
    expect(chooseRows(["32", "64/paper"]).map(idOf)).toEqual([
      "32/paper",
      "32/defaults",
      "64/paper",
    ]);
    expect(chooseRows(["paper"])).toHaveLength(chooseRows([]).length / 2);
  });

  test("names an unknown row before it runs any", () => {
    const { status, stderr } = bench("16", "17");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^no row is called "17"; there are 16\/paper, /);
  });

  test("runs one row, which the report sets beside the paper's and its baseline", () => {
    const { status, stdout } = bench("16/paper", "--heights", "1", "--json");
    expect(status).toBe(0);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ simulated: true, row: { keys: 16, heights: 1 } });

    const figures = { ...result.figures, txsPerSecond: result.figures.txsPerSecond / 2 };
    const report = reportOf([result, { ...result, row: chooseRows(["128/paper"])[0], figures }]);
    expect(report).toContain("| 128, published | 438 | -18% | 2.53 | 3.45 |");
    expect(report).toMatch(/\| 128\/paper, simulated \| [\d,]+ \| -50% \|/);
  });
});
