import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { blockIdToJson, blockToJson, commitToJson, validatorToJson } from "../src/index.ts";
import { sampleChain } from "./sample.ts";

const SCRIPT = `
  const read = (kind, json) => types.fromJson(types[kind + "Schema"], json, kind);
  const json = JSON.parse(input);
  const block = read("block", json.block);
  const bytes = types.encodeBlock(block);
  const blockId = { hash: types.headerHash(block.header), parts: types.partSetHeaderOf(bytes) };
  const validators = types.ValidatorSet.of(json.validators.map((v) => read("validator", v)));
  types.checkBlockBody(types.decodeBlock(bytes));
  types.verifyCommit(read("commit", json.commit), { ...block.header, blockId, validators });
  JSON.stringify(types.blockIdToJson(blockId));
`;

test("a bundle for browsers verifies a block without any of Node's modules or globals", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "../src/index.ts")],
    bundle: true,
    platform: "browser",
    globalName: "types",
    write: false,
  });
  const { block, blockId, commit, validators } = sampleChain();
  const input = JSON.stringify({
    block: blockToJson(block),
    commit: commitToJson(commit),
    validators: validators.validators.map(validatorToJson),
  });
  const output = runInNewContext(outputFiles[0].text + SCRIPT, { input, TextEncoder, TextDecoder });
  expect(JSON.parse(output)).toEqual(blockIdToJson(blockId));
});
