import type { Fork, Polka } from "@quorate/forks";
import { forkedChains, signQuorum, testKeys } from "@quorate/testkit";
import { ABSENT_SIG, type BlockId, type SignedHeader } from "@quorate/types";

export const [VALIDATORS, FAULTY, ROUNDS] = [150, 52, 10];
const [HEIGHT, QUORUM] = [3, 101];

const range = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, offset) => from + offset);

export interface Site {
  /** Its branch, up to the fork. */
  readonly blocks: readonly SignedHeader[];
  /** The earliest for each block. */
  readonly polkas: readonly Polka[];
}

export interface Scenario {
  readonly fork: Fork;
  readonly sites: readonly Site[];
}

/**
 * The faulty commit one block in round 0 with half of the rest, and prevote another with the other
 * half: in round 1, or in round 0 if they equivocate. That block is committed in the last round.
 */
export function scenarioOf(equivocates: boolean): Scenario {
  const keys = testKeys(VALIDATORS);
  const everyone = range(0, VALIDATORS);
  const locked = range(0, QUORUM);
  const unlocked = [...range(0, FAULTY), ...range(QUORUM, VALIDATORS - QUORUM)];
  const turnouts = [
    { round: 0, signers: locked },
    { round: ROUNDS - 1, signers: everyone },
  ] as const;
  const chains = forkedChains(HEIGHT, turnouts, { keys });
  const [one, other] = [chains[0].at(HEIGHT), chains[1].at(HEIGHT)];
  const committee = { chainId: one.header.chainId, height: HEIGHT, validators: one.validators };
  const polka = (blockId: BlockId, round: number, signers: number[]): Polka =>
    signQuorum({ ...committee, keys }, "prevote", blockId, { round, signers });

  const lock = polka(one.blockId, 0, locked);
  const later = range(2, ROUNDS - 2).map((round) => polka(other.blockId, round, everyone));
  /** Each site saw another quorum of the round's prevotes. */
  const seenBy = (site: number): Polka => {
    const whole = later[site % later.length] as Polka;
    const signatures = whole.signatures.map((sig, slot) =>
      (slot + site) % VALIDATORS < QUORUM ? sig : ABSENT_SIG,
    );
    return { ...whole, signatures };
  };
  // Only the last site saw the polka that decides the audit.
  const decisive = polka(other.blockId, equivocates ? 0 : 1, unlocked);
  const sites = everyone.map((site) => ({
    blocks: chains[site < QUORUM ? 0 : 1].blocks,
    polkas: [lock, site === VALIDATORS - 1 ? decisive : seenBy(site)],
  }));
  return { fork: { ...committee, commits: [one.commit, other.commit] }, sites };
}
