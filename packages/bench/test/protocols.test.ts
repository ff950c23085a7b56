import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const MAIN = join(import.meta.dirname, "../src/protocols/main.ts");

test("the benchmark of the protocols prints a row for each that it ran", async () => {
  const args = ["--import", "tsx", MAIN, "--seeds", "3", "--protocol", "tendermint"];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  expect(stdout.match(/^\| `.*/gm)).toEqual([
    expect.stringMatching(/^\| `tendermint` \| [1-9][\d,]* \| 3 \| [1-9]\d* \| 0 \| 0 \|$/),
  ]);
});

test("the benchmark of justifications prints their sizes and their verdicts", async () => {
  const script = join(MAIN, "../accountable.ts");
  const args = ["--import", "tsx", script, "--validators", "4", "--rounds", "2", "--seeds", "2"];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  expect(stdout).toMatch(/^\| repaired \| 4 \| 2 \| 4 \/ \d+ \| 7 \/ \d+ \| 9 \/ /m);
  expect(stdout).toContain("| `fork-amnesia` | repaired | 2 | 2 | 2 | 0 | 0 |");
});
