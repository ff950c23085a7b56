export { type Branches, branchesOfMembers, branchesOfPower } from "./branches.ts";
export { fewestToFork, fewestWith, powerOf } from "./coalitions.ts";
export { type Attack, type Fraction, leastDeposit, leastDepth, stakeFor } from "./deposits.ts";
export {
  confirmationPower,
  judgeMix,
  type Mix,
  type Thresholds,
  thresholdsOf,
  type Verdict,
} from "./thresholds.ts";
