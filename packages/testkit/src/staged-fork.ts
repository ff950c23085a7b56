import type { PrivateKey } from "@quorate/crypto";
import {
  ABSENT_SIG,
  type BlockId,
  type Commit,
  commitSigOf,
  type ValidatorSet,
  type VoteType,
} from "@quorate/types";
import { TestChain, type TestChainOptions } from "./chain.ts";
import { keyOf, signVote } from "./chain-signing.ts";

export interface StagedCommittee {
  readonly chainId: string;
  readonly height: number;
  readonly validators: ValidatorSet;
  readonly keys: readonly PrivateKey[];
}

/** Validators are named by their index in the set. The rest are absent. */
export interface StagedVotes {
  readonly round: number;
  readonly signers: readonly number[];
  readonly nil?: readonly number[];
}

/** Votes in a commit's form, which a quorum of prevotes has too. They need not reach a quorum. */
export function signQuorum(
  { chainId, height, validators, keys }: StagedCommittee,
  type: VoteType,
  blockId: BlockId,
  { round, signers, nil = [] }: StagedVotes,
): Commit {
  const signatures = validators.validators.map(({ address }, index) => {
    if (!signers.includes(index) && !nil.includes(index)) return ABSENT_SIG;
    const votedFor = nil.includes(index) ? undefined : blockId;
    const content = { type, height, round, blockId: votedFor, timestamp: BigInt(round + 1) };
    return commitSigOf(signVote(chainId, keyOf(keys, address), validators, content), blockId);
  });
  return { height, round, blockId, signatures };
}

/** Two chains that part at `height`, where each is committed by the given votes. */
export function forkedChains(
  height: number,
  votes: readonly [StagedVotes, StagedVotes],
  options: TestChainOptions = {},
): [TestChain, TestChain] {
  const grow = (side: 0 | 1): TestChain => {
    const chain = new TestChain(options).addBlocks(height - 1);
    const { round, signers } = votes[side];
    const absent = chain.keys.map((_, index) => index).filter((index) => !signers.includes(index));
    chain.addBlock({ txs: [Uint8Array.of(side)], round, absent });
    return chain;
  };
  return [grow(0), grow(1)];
}
