import { type BlockTree, GENESIS } from "../kit/index.ts";
import { outranks, type Proposal, type QC } from "./messages.ts";

export type Verdict = "refuse" | "vote" | "vote and release";
export type VotingTest = (
  proposal: Proposal,
  known: { readonly lock: QC; readonly highest: QC; readonly tree: BlockTree },
) => Verdict;

/**
 * Stage 1 of section 3 (7), repaired: compare with the lock, and never clear it. Every block comes
 * with its parent's QC, so this passes all that extend the lock, and needs no ancestors at hand.
 */
const repaired: VotingTest = ({ block, justify }, { lock: { subject: lock } }) =>
  block.id === lock.block || justify.subject.epoch >= lock.epoch ? "vote" : "refuse";

/** As printed, with `onHigher` for "if it's higher they release their lock". */
function asPrinted(onHigher: Verdict): VotingTest {
  return ({ block, justify }, { lock: { subject: lock }, highest, tree }) => {
    if (lock.block === GENESIS.id || tree.extends(block.id, lock.block)) return "vote";
    if (outranks(highest, justify)) return "refuse";
    return outranks(justify, highest) ? onHigher : "vote";
  };
}

export function votingTestOf(printed: string | undefined): VotingTest {
  if (printed === "highest-seen") return asPrinted("vote");
  return printed === "release" ? asPrinted("vote and release") : repaired;
}
