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
