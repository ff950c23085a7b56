import { equalBytes, NO_BYTES } from "@quorate/crypto";
import {
  ABSENT_SIG,
  BlockIdFlag,
  type Commit,
  followingValidatorSet,
  initialValidatorSet,
  rotateProposer,
  type ValidatorSet,
  type Vote,
} from "@quorate/types";
import { validatorKey } from "../keys.ts";
import { genesisOf } from "../machine/setup.ts";
import type { Plan } from "../plan.ts";

export function validatorsAt(plan: Plan, height: number): ValidatorSet {
  if (height <= 1) return initialValidatorSet(genesisOf(plan).validators);
  const updates = plan.changes
    .filter((change) => change.height + 2 === height)
    .map(({ validator, power }) => ({ publicKey: validatorKey(validator).key.publicKey, power }));
  return followingValidatorSet(validatorsAt(plan, height - 1), updates);
}

/** The first round from `from` on in which one of the group proposes. One must have a seat. */
export function nextTurn(
  validators: ValidatorSet,
  group: readonly number[],
  from: number,
): { round: number; proposer: number } {
  for (let round = 0, set = validators; ; round++, set = rotateProposer(set)) {
    const address = set.proposer?.address ?? NO_BYTES;
    const proposer = group.find((member) => equalBytes(validatorKey(member).address, address));
    if (round >= from && proposer !== undefined) return { round, proposer };
  }
}

/** Votes of one step for one block, in the form of a commit or a polka. */
export function gathered(votes: readonly Vote[], seats: number): Commit {
  const { height, round, blockId } = votes[0] as Vote;
  if (!blockId) throw new Error("votes for nil make no commit");
  const signatures = Array.from({ length: seats }, () => ABSENT_SIG);
  for (const { validatorIndex, validatorAddress, timestamp, signature } of votes) {
    const flag = BlockIdFlag.COMMIT;
    signatures[validatorIndex] = { ...ABSENT_SIG, flag, validatorAddress, timestamp, signature };
  }
  return { height, round, blockId, signatures };
}
