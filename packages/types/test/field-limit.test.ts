import * as pb from "@quorate/proto/types";
import { TestChain } from "@quorate/testkit";
import { expect, test } from "vitest";
import {
  decodeBlock,
  decodeProto,
  encodeBlock,
  MAX_BLOCK_TXS,
  withFieldLimit,
} from "../src/index.ts";

test("a list is decoded up to its limit, and no further", () => {
  const list = (length) => pb.Data.encode({ txs: Array(length).fill(Uint8Array.of(1)) }).finish();
  const codec = withFieldLimit(pb.Data, 10);
  expect(decodeProto(codec, list(10), "data").txs).toHaveLength(10);
  expect(() => decodeProto(codec, list(11), "data")).toThrow("too many fields");
});

test("a block holds the most transactions allowed, and not one more", () => {
  const { block } = new TestChain().addBlock();
  const withTxs = (count) => encodeBlock({ ...block, txs: Array(count).fill(new Uint8Array()) });
  expect(decodeBlock(withTxs(MAX_BLOCK_TXS)).txs.length).toBe(MAX_BLOCK_TXS);
  expect(() => decodeBlock(withTxs(MAX_BLOCK_TXS + 1))).toThrow("too many transactions");
});
