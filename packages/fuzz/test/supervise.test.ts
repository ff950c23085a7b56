import { expect, test } from "vitest";
import { supervise } from "../src/supervise.ts";

const module = new URL("fixtures/planted.ts", import.meta.url).href;
const fuzz = (target, { firstSeed = 1, runs = 100, hangMs = undefined } = {}) =>
  supervise({ module, firstSeed, runs: { [target]: runs } }, () => {}, hangMs);

test("an error that is not the parser's own is a fault, which its seed repeats", async () => {
  const fault = await fuzz("throws");
  expect(fault.problem).toContain("RangeError");
  expect(await fuzz("throws", { firstSeed: fault.seed, runs: 1 })).toEqual(fault);
  expect(fault.seed).toBeGreaterThan(1);
  expect(await fuzz("throws", { runs: fault.seed - 1 })).toBeUndefined();
});

test.each([
  ["spins", "it hangs: no result in 2 s", 2000],
  ["waits", "it hangs: it awaits what can never happen", undefined],
  ["crashes", "the process ended with SIGKILL", undefined],
])("a parser that %s is a fault", async (target, problem, hangMs) => {
  expect(await fuzz(target, { hangMs })).toMatchObject({ target, problem });
});
