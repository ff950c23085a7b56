import { sha256, utf8 } from "@quorate/crypto";
import { compareBranches, makePlan } from "@quorate/forks/recovery";
import { keyOf, signVote, TestChain, testKeys } from "@quorate/testkit";
import { ABSENT_SIG, commitSigOf } from "@quorate/types";

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

/**
 * Two chains of equal validators that part at `height`. Validators are named by their place in the
 * set: the first `faulty` sign on both sides, and each side has half of the rest. With `amnesia`,
 * the second side decides a round later, so that nobody votes twice.
 */
export function forkedChain({
  size = 4,
  faulty = 2,
  height = 3,
  amnesia = false,
  txs = [[["a"]], [["b"]]],
  before = {},
  ...options
} = {}) {
  const middle = faulty + Math.floor((size - faulty) / 2);
  const sides = [range(faulty, middle), range(middle, size)];
  const chains = txs.map((blocks, side) => {
    const chain = new TestChain({ keys: testKeys(size), powers: Array(size).fill(1n), ...options });
    chain.addBlocks(height - 1, { appHash: sha256(utf8("common")), ...before });
    for (const [index, block] of blocks.entries()) {
      const turnout = index === 0 && { absent: sides[1 - side], round: amnesia ? side * 2 : 0 };
      const bytes = block.map((tx) => (typeof tx === "string" ? utf8(tx) : tx));
      chain.addBlock({ ...turnout, txs: bytes, appHash: sha256(utf8(`${side} ${index}`)) });
    }
    return chain;
  });
  const { chainId } = chains[0];
  const { validators, nextValidators } = chains[0].at(height);
  const keys = validators.validators.map(({ address }) => keyOf(chains[0].keys, address));
  const fork = { chainId, height, validators, commits: chains.map((it) => it.at(height).commit) };

  function polka(side, round, voters) {
    const { blockId, header } = chains[side].at(height);
    const content = { type: "prevote", height, round, blockId, timestamp: header.time };
    const signatures = keys.map((key, index) =>
      voters.includes(index)
        ? commitSigOf(signVote(chainId, key, validators, content), blockId)
        : ABSENT_SIG,
    );
    return { height, round, blockId, signatures };
  }

  const polkas = amnesia ? [polka(1, 2, [...range(0, faulty), ...sides[1]])] : [];
  const facts = {
    proof: { fork, polkas },
    removesUnjustified: amnesia,
    branches: chains
      .map((chain) => ({ first: chain.at(height).header, tip: chain.at(chain.height).header }))
      .sort(compareBranches),
    nextValidators,
    params: chains[0].genesis.params,
    transactions: { hash: sha256(utf8("transactions")), count: 2 },
  };
  const plan = (changes = {}) => makePlan({ ...facts, ...changes });
  return { chains, keys, fork, facts, polka, plan, survivors: keys.slice(faulty) };
}
