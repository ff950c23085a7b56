import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { addressOf, toHex } from "@quorate/crypto";
import { conformancePath, hasConformanceData, readConformanceJson } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import * as types from "../src/index.ts";
import { changed } from "./sample.ts";

const { fromJson } = types;
const readText = (path) => readFileSync(conformancePath(path), "utf8");
const response = (name) => readConformanceJson(`rpc/v0.38/response/${name}.json`).result;

function readValidators(path) {
  const { validators } = readConformanceJson("mainnet", path).result;
  const set = types.ValidatorSet.of(validators.map((v) => fromJson(types.validatorSchema, v, "v")));
  expect(set.validators.map(types.validatorToJson)).toEqual(validators);
  return set;
}

function verifySignedHeader(json, validators) {
  const { header, commit } = fromJson(types.signedHeaderSchema, json, "signed_header");
  expect(types.headerHash(header)).toEqual(commit.blockId.hash);
  expect(validators.hash).toEqual(header.validatorsHash);
  types.verifyCommit(commit, { ...header, blockId: commit.blockId, validators });
  expect(types.commitToJson(commit)).toEqual(json.commit);
  return header;
}

describe.skipIf(!hasConformanceData)("vectors", () => {
  test("the header hash", () => {
    const [{ header: json, hash }] = readConformanceJson("vectors/header-hash.json");
    // The vector's block protocol is 1, which no decoder accepts.
    const header = fromJson(types.headerSchema, changed(json, "version.block", "11"), "header");
    expect(toHex(types.headerHash(changed(header, "version.block", 1n)))).toBe(hash);
  });

  test("vote sign bytes", () => {
    const vectors = readConformanceJson("vectors/vote-sign-bytes.json");
    expect(vectors).toHaveLength(5);
    for (const { chain_id, vote, sign_bytes } of vectors) {
      const content = {
        type: [undefined, "prevote", "precommit"][vote.type],
        height: Number(vote.height),
        round: vote.round,
        blockId: undefined,
        timestamp: types.parseTime(vote.timestamp),
      };
      const bytes = toHex(
        types.voteSignBytes(chain_id, { ...content, type: content.type ?? "prevote" }),
      );
      if (content.type) expect(bytes).toBe(sign_bytes);
      // No vote lacks a type. As a prevote it is two bytes longer, and the type comes first.
      else
        expect(bytes).toBe(
          `${toHex(Uint8Array.of(sign_bytes.length / 2 + 1))}0801${sign_bytes.slice(2)}`,
        );
    }
  });
});

describe.skipIf(!hasConformanceData)("public chains", () => {
  test("every header hashes to its block id, and its validators signed it", () => {
    const files = readdirSync(conformancePath("mainnet"), { recursive: true });
    const folders = files.filter((file) => file.endsWith("commit.json")).map((f) => dirname(f));
    expect(folders).toHaveLength(17);
    for (const folder of folders) {
      const json = readConformanceJson("mainnet", folder, "commit.json").result.signed_header;
      const header = verifySignedHeader(json, readValidators(`${folder}/validators.json`));
      if (!files.includes(`${folder}/next_validators.json`)) continue;
      const next = readValidators(`${folder}/next_validators.json`);
      expect(next.hash).toEqual(header.nextValidatorsHash);
    }
  });

  test("Celestia's priorities advance by one proposer step", () => {
    const stepped = types.rotateProposer(readValidators("celestia/10000/validators.json"));
    const next = readValidators("celestia/10000/next_validators.json");
    expect(stepped.validators).toEqual(next.validators);
  });
});

describe.skipIf(!hasConformanceData)("a recorded node", () => {
  const recordedBlocks = () => [
    ...["block_at_height_1", "block_at_height_10", "block_by_hash"].map(response),
    ...["block_search", "block_search_evidence"].flatMap((name) => response(name).blocks),
  ];

  test("every block gives its hashes and its part set header", () => {
    for (const json of recordedBlocks()) {
      const block = fromJson(types.blockSchema, json.block, "block");
      const bytes = types.encodeBlock(block);
      const id = { hash: types.headerHash(block.header), parts: types.partSetHeaderOf(bytes) };
      types.checkBlockBody(block);
      expect(types.blockIdToJson(id)).toEqual(json.block_id);
      expect(block.header.consensusHash).toEqual(types.paramsHash(types.DEFAULT_PARAMS));
      expect(types.decodeBlock(bytes)).toEqual(block);
    }
  });

  test("every block encodes back to its JSON", () => {
    for (const { block } of recordedBlocks()) {
      // The evidence was recorded from a release that spells three names unlike v0.38.25.
      const evidence = block.evidence.evidence.map(({ type, value }) => {
        const { total_voting_power, validator_power, timestamp, ...votes } = value;
        const rest = { TotalVotingPower: total_voting_power, ValidatorPower: validator_power };
        return { type, value: { ...votes, ...rest, Timestamp: timestamp } };
      });
      const encoded = types.blockToJson(fromJson(types.blockSchema, block, "block"));
      expect(encoded).toEqual({ ...block, evidence: { evidence } });
    }
  });

  test("a block's summary", () => {
    const json = response("block_at_height_10");
    const block = fromJson(types.blockSchema, json.block, "block");
    const blockId = fromJson(types.blockIdSchema, json.block_id, "block_id");
    const meta = { ...block, blockId, blockSize: types.encodeBlock(block).length, numTxs: 0 };
    expect(types.blockMetaToJson(meta)).toEqual(response("blockchain_from_1_to_10").block_metas[0]);
  });

  test("the commit verifies against the validator in the status", () => {
    const validator = fromJson(types.validatorSchema, response("status").validator_info, "v");
    const json = response("commit_at_height_10").signed_header;
    const header = verifySignedHeader(json, types.ValidatorSet.of([validator]));
    expect(types.headerToJson(header)).toEqual(json.header);
  });

  test("the default parameters", () => {
    const json = response("consensus_params").consensus_params;
    expect(fromJson(types.paramsSchema, json, "params")).toEqual(types.DEFAULT_PARAMS);
    expect(types.paramsToJson(types.DEFAULT_PARAMS)).toEqual(json);
  });
});

describe.skipIf(!hasConformanceData)("published homes", () => {
  test("a genesis file gives what its node served", () => {
    const genesis = types.parseGenesis(readText("config/tendermint-rs/genesis.json"));
    expect(JSON.parse(types.genesisToJsonText(genesis))).toEqual(response("genesis").genesis);
  });

  test("a genesis file without addresses names the validator key beside it", () => {
    const genesis = types.parseGenesis(readText("config/cometbft-v0.38/genesis.json"));
    const key = types.parseKeyFile(readText("config/cometbft-v0.38/priv_validator_key.json"));
    expect(genesis.validators).toEqual([{ publicKey: key.publicKey, power: 10n, name: "" }]);
    expect(genesis.params).toEqual(types.DEFAULT_PARAMS);
    expect(toHex(addressOf(key.publicKey))).toBe("A3258DCBF45DCA0DF052981870F2D1441A36D145");
  });

  test.each([
    ["cometbft-v0.38/priv_validator_key.json", types.renderValidatorKey],
    ["tendermint-rs/priv_validator_key.ed25519.json", types.renderValidatorKey],
    ["tendermint-rs/priv_validator_key.secp256k1.json", types.renderValidatorKey],
    ["tendermint-rs/node_key.json", types.renderNodeKey],
  ])("%s is written back as it was", (file, render) => {
    const text = readText(`config/${file}`);
    expect(render(types.parseKeyFile(text)).trim()).toBe(text.trim());
  });
});
