// What the rest of a network would send one node, signed beforehand so that signing is not measured.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { HASH_BYTES } from "@quorate/crypto";
import { BlockPart, ConsensusMessage } from "@quorate/proto/gossip";
import { keyOf, signVote, type TestBlock, TestChain, testKeys } from "@quorate/testkit";
import {
  proposalSignBytes,
  proposalToProto,
  renderGenesis,
  splitIntoParts,
  voteToProto,
} from "@quorate/types";
import { type Case, GENESIS_FILE, transaction } from "./cases.ts";

export interface HeightScript {
  readonly position: Uint8Array;
  readonly proposal: Uint8Array;
  readonly parts: readonly Uint8Array[];
  /** One message each, which is the most work for the node. */
  readonly votes: readonly Uint8Array[];
}

const encode = (sum: ConsensusMessage["sum"]): Uint8Array =>
  ConsensusMessage.encode({ sum }).finish();

function scriptOf({ chainId, keys }: TestChain, block: TestBlock): HeightScript {
  const { header, blockId, bytes, validators, commit } = block;
  const { height } = header;
  const proposal = { height, round: 0, validRound: -1, blockId, timestamp: header.time };
  const signature = keyOf(keys, header.proposerAddress).sign(proposalSignBytes(chainId, proposal));
  const votes = (["prevote", "precommit"] as const).flatMap((type) => {
    const timestamp = commit.signatures[0]?.timestamp ?? 0n;
    const content = { type, height, round: 0, blockId, timestamp };
    return keys.map((key) => voteToProto(signVote(chainId, key, validators, content)));
  });
  const position = { height, round: 0, firstBlock: 1, firstHeader: 1, parentHash: undefined };
  return {
    position: encode({ $case: "position", value: position }),
    proposal: encode({ $case: "proposal", value: proposalToProto({ ...proposal, signature }) }),
    parts: splitIntoParts(bytes).parts.map((part) =>
      BlockPart.encode({ height, blockId, part, sketch: undefined, txs: undefined }).finish(),
    ),
    votes: votes.map((vote) => encode({ $case: "votes", value: { votes: [vote] } })),
  };
}

function ledgerState(count: number): Uint8Array {
  const accounts = Array.from({ length: count }, (_, index) => {
    const address = Buffer.from(transaction(index).subarray(0, 20)).toString("hex");
    return { address, balance: "1000000" };
  });
  return Buffer.from(count > 0 ? JSON.stringify({ accounts }) : "");
}

export function writeScript(folder: string, given: Case): void {
  const { validators, accounts, stored, heights, blockTxs } = given;
  // The hash that the noop application always gives.
  const appHash = new Uint8Array(HASH_BYTES);
  const chain = new TestChain({ keys: testKeys(validators), appHash });
  const genesis = { ...chain.genesis, appState: ledgerState(accounts) };
  writeFileSync(join(folder, GENESIS_FILE), renderGenesis(genesis));
  for (let done = 0; done < stored + heights; done++) {
    const txs = Array.from({ length: blockTxs }, (_, index) =>
      transaction(done * blockTxs + index),
    );
    const script = scriptOf(chain, chain.addBlock({ txs }));
    writeFileSync(join(folder, `${chain.height}.script`), serialize(script));
  }
}

export function readScript(folder: string, height: number): HeightScript {
  return deserialize(readFileSync(join(folder, `${height}.script`)));
}
