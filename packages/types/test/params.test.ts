import { expect, test } from "vitest";
import { DEFAULT_PARAMS, extensionsEnabled, updateParams } from "../src/index.ts";
import { refusal } from "./sample.ts";

const evidence = { maxAgeNumBlocks: 1n, maxAgeDuration: { seconds: 1n, nanos: 0 }, maxBytes: 0 };
const lasting = (seconds, nanos) => ({
  evidence: { ...evidence, maxAgeDuration: { seconds, nanos } },
});
const enabledAt = (height) => ({ abci: { voteExtensionsEnableHeight: BigInt(height) } });

test("an update replaces the sections that it has, and keeps the others", () => {
  const update = { block: { maxBytes: -1, maxGas: 0n }, version: { app: 2n } };
  expect(updateParams(DEFAULT_PARAMS, update, 5)).toEqual({ ...DEFAULT_PARAMS, ...update });
  expect(updateParams(DEFAULT_PARAMS, {}, 5)).toEqual(DEFAULT_PARAMS);
});

test.each([
  ["block.max_bytes must be", { block: { maxBytes: 0, maxGas: 0n } }],
  ["block.max_bytes must be", { block: { maxBytes: 104_857_601, maxGas: 0n } }],
  ["block.max_gas must be", { block: { maxBytes: -1, maxGas: -2n } }],
  ["evidence.max_bytes must be", { block: { maxBytes: 1000, maxGas: 0n } }],
  ["evidence.max_age_num_blocks must be", { evidence: { ...evidence, maxAgeNumBlocks: 0n } }],
  ["evidence.max_age_duration must be", lasting(0n, 0)],
  ["longer than 292 years", lasting(9_223_372_037n, 0)],
  ["outside one second", lasting(1n, 1e9)],
  ["differ in sign", lasting(1n, -1)],
  ["pub_key_types must list", { validator: { pubKeyTypes: [] } }],
  ["pub_key_types must list", { validator: { pubKeyTypes: ["toString"] } }],
  ["must not be negative", enabledAt(-1)],
])("an update is refused: %s (%#)", (problem, update) => {
  expect(refusal(() => updateParams(DEFAULT_PARAMS, update, 5))).toContain(problem);
});

test.each([
  [0, 6, true],
  [0, 5, false],
  [6, 0, true],
  [6, 9, true],
  [6, 5, false],
  [5, 5, true],
  [5, 0, false],
  [5, 9, false],
])(
  "at height 5, moving the start of extensions from %i to %i is allowed: %s",
  (from, to, isAllowed) => {
    const params = { ...DEFAULT_PARAMS, ...enabledAt(from) };
    expect(refusal(() => updateParams(params, enabledAt(to), 5)) === undefined).toBe(isAllowed);
  },
);

test("extensions start at their height, and never at zero", () => {
  expect([4, 5, 6].map((height) => extensionsEnabled(enabledAt(5), height))).toEqual([
    false,
    true,
    true,
  ]);
  expect(extensionsEnabled(enabledAt(0), 5)).toBe(false);
});
