import {
  type Branches,
  type Fraction,
  leastDeposit,
  leastDepth,
  stakeFor,
  type Thresholds,
} from "@quorate/risk";
import { DEPOSIT_PLACES, type RiskFlags, showDecimal } from "./risk-flags.ts";

const CAVEATS: readonly string[] = [
  "This holds on average only: an attack that succeeds can take more than the deposit.",
  "The chance of survival is assumed, not measured. Tendermint's own model lets an attacker delay " +
    "messages for any time. The chance is then 1, and no deposit or depth is enough.",
  "A fork over several rounds can have more branches than one round allows. --branches sets the count.",
  "Quorate does not cap a block's value, make users wait, or pay victims: the application must. " +
    "The built-in ledger burns what it slashes.",
  "Only stake that is really slashed counts. A fork over several rounds may leave no proof to slash on.",
  "Unbonding must outlast the depth, plus the time to gather evidence and to recover.",
];

const UNAIDED =
  "This coalition is a quorum by itself, so the chain cannot be relied on to slash it.";

/** Of `deposit` and `depth`, one was given and the other is found: null if none is enough. */
export interface Cover {
  readonly branches: bigint | "unlimited";
  readonly survival: string;
  readonly deposit: string | null;
  readonly depth: number | null;
  /** In coins, if a block's value was given and the loss can be covered. */
  readonly stake: { readonly coalition: bigint; readonly total: bigint } | null;
  readonly caveats: readonly string[];
}

function solve(
  branches: Cover["branches"],
  { survival, deposit, depth }: RiskFlags,
): { readonly deposit: Fraction | undefined; readonly depth: number | undefined } {
  const attack = branches === "unlimited" ? undefined : { branches, survival };
  if (depth === undefined) return { deposit, depth: attack && leastDepth(attack, deposit) };
  return { deposit: attack && leastDeposit(attack, depth, 10n ** BigInt(DEPOSIT_PLACES)), depth };
}

export function coverFor(inOneRound: Branches, thresholds: Thresholds, flags: RiskFlags): Cover {
  const most = inOneRound === "unlimited" ? inOneRound : inOneRound.atMost;
  const branches = flags.branches === undefined ? most : BigInt(flags.branches);
  const { deposit, depth } = solve(branches, flags);
  const { blockValue } = flags;
  const hasAmounts = deposit && depth !== undefined && blockValue !== undefined;
  return {
    branches,
    survival: showDecimal(flags.survival),
    deposit: deposit ? showDecimal(deposit) : null,
    depth: depth ?? null,
    stake: hasAmounts ? stakeFor(thresholds, deposit, blockValue) : null,
    caveats: inOneRound === "unlimited" ? [UNAIDED, ...CAVEATS] : CAVEATS,
  };
}
