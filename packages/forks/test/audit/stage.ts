import { signQuorum, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import { formatBlockId } from "@quorate/types";

export const [A, B, C] = ["A", "B", "C"].map(testBlockId);

/** Validators are named by their index in the set. */
export function stage(size, { powers = [], chainId = "test-chain", height = 7 } = {}) {
  const keys = testKeys(size);
  const validators = testValidators(keys, powers);
  const committee = { chainId, height, validators };
  const quorum =
    (type) =>
    (blockId, round, signers, nil = []) =>
      signQuorum({ ...committee, keys }, type, blockId, { round, signers, nil });
  const indexes = (accused) => accused.map(({ address }) => validators.indexOf(address));
  return {
    validators,
    commit: quorum("precommit"),
    polka: quorum("prevote"),
    fork: (...commits) => ({ ...committee, commits }),
    named: ({ proven, unjustified }) => ({
      proven: indexes(proven),
      unjustified: indexes(unjustified),
    }),
  };
}

/** Answers as a node does, with the earliest polka that fits. */
export function holding(...polkas) {
  return async ({ blockId, fromRound }) =>
    polkas
      .filter((polka) => formatBlockId(polka.blockId) === formatBlockId(blockId))
      .filter(({ round }) => round >= fromRound)
      .sort((a, b) => a.round - b.round)
      .slice(0, 1);
}
