import { compareBytes, type PrivateKey, sha256, utf8 } from "@quorate/crypto";
import { ABSENT_SIG, type Commit, commitSigOf, headerHash } from "@quorate/types";
import { type TestBlockOptions, TestChain, type TestChainOptions } from "./chain.ts";
import { keyOf, signVote, testKeys } from "./chain-signing.ts";

type Side = 0 | 1;
type Blocks = readonly (readonly (string | Uint8Array)[])[];

export interface PartingOptions extends TestChainOptions {
  readonly size?: number;
  /** The first in the set. They sign on both sides, and each side has half of the rest. */
  readonly faulty?: number;
  readonly height?: number;
  /** The second side decides in round 2, so that nobody votes twice. */
  readonly amnesia?: boolean;
  /** Each side's blocks, from `height` on. */
  readonly txs?: readonly [Blocks, Blocks];
  /** For the common blocks. */
  readonly before?: TestBlockOptions;
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, index) => from + index);
}

/** Two chains of equal validators that part at `height`, and the facts for a recovery's plan. */
export function partedChains({
  size = 4,
  faulty = 2,
  height = 3,
  amnesia = false,
  txs = [[["a"]], [["b"]]],
  before = {},
  ...options
}: PartingOptions = {}) {
  const middle = faulty + Math.floor((size - faulty) / 2);
  const outsiders = [range(middle, size), range(faulty, middle)] as const;

  function grow(side: Side): TestChain {
    const chain = new TestChain({ keys: testKeys(size), powers: Array(size).fill(1n), ...options });
    chain.addBlocks(height - 1, { appHash: sha256(utf8("common")), ...before });
    for (const [index, block] of txs[side].entries()) {
      const turnout = index === 0 && { absent: outsiders[side], round: amnesia ? side * 2 : 0 };
      const bytes = block.map((tx) => (typeof tx === "string" ? utf8(tx) : tx));
      chain.addBlock({ ...turnout, txs: bytes, appHash: sha256(utf8(`${side} ${index}`)) });
    }
    return chain;
  }

  const chains = [grow(0), grow(1)] as const;
  const { chainId } = chains[0];
  const { validators, nextValidators } = chains[0].at(height);
  const keys: PrivateKey[] = validators.validators.map(({ address }) =>
    keyOf(chains[0].keys, address),
  );
  const commits = [chains[0].at(height).commit, chains[1].at(height).commit] as const;
  const fork = { chainId, height, validators, commits };

  /** Voters are named by their place in the set. */
  function polka(side: Side, round: number, voters: readonly number[]): Commit {
    const { blockId, header } = chains[side].at(height);
    const content = { type: "prevote", height, round, blockId, timestamp: header.time } as const;
    const signatures = keys.map((key, index) =>
      voters.includes(index)
        ? commitSigOf(signVote(chainId, key, validators, content), blockId)
        : ABSENT_SIG,
    );
    return { height, round, blockId, signatures };
  }

  const polkas = amnesia ? [polka(1, 2, [...range(0, faulty), ...range(middle, size)])] : [];
  const facts = {
    proof: { fork, polkas },
    removesUnjustified: amnesia,
    branches: chains
      .map((chain) => ({ first: chain.at(height).header, tip: chain.at(chain.height).header }))
      .sort((a, b) => compareBytes(headerHash(a.first), headerHash(b.first))),
    nextValidators,
    params: chains[0].genesis.params,
    transactions: { hash: sha256(utf8("transactions")), count: 2 },
  };
  return { chains, keys, fork, facts, polka, survivors: keys.slice(faulty) };
}
