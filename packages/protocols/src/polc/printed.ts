// Each of these is the validator with one rule as the paper has it.
import type { Proposal, ValueAtRound } from "@quorate/consensus";
import { Validator } from "./validator.ts";

/** Section II, Propose: a proposer that has no lock proposes a fresh block, whatever it has seen. */
class ProposesOwnLock extends Validator {
  protected override toPropose(): ValueAtRound | undefined {
    return this.state.locked;
  }
}

/** Section II, the common conditions: a later round is joined at the step of its quorum. */
class JumpsToStep extends Validator {
  protected override join(round: number): void {
    this.update({ round });
    if (this.log.anyQuorum("precommit", round)) this.precommit(this.polka());
    else this.prevote(this.proposals.get(round));
  }
}

/** Section II, Prevote: unless conditions 1 to 3 hold, the vote is the locked block, even if none. */
class PrevotesOnlyOnProof extends Validator {
  protected override prevote(proposal: Proposal | undefined): void {
    if (this.state.locked) super.prevote(proposal);
    else this.vote("prevote", null);
  }
}

/** Section II, Prevote: if no proposal comes in time, the locked block is set to nil. */
class UnlocksWithoutProposal extends Validator {
  protected override prevote(proposal: Proposal | undefined): void {
    if (!proposal) this.update({ locked: undefined });
    super.prevote(proposal);
  }
}

/** Section IV (a), which the paper warns against: proposals carry no proof. */
class IgnoresProof extends Validator {
  protected override changesLock(): boolean {
    return false;
  }
}

/** Section IV (b), which the paper warns against: the proof's round is believed. */
class BelievesProof extends Validator {
  protected override isProven(): boolean {
    return true;
  }
}

export const PRINTED: ReadonlyMap<string, typeof Validator> = new Map<string, typeof Validator>([
  ["propose-own-lock", ProposesOwnLock],
  ["jump-to-step", JumpsToStep],
  ["prevote-only-on-proof", PrevotesOnlyOnProof],
  ["unlock-without-proposal", UnlocksWithoutProposal],
  ["no-proof", IgnoresProof],
  ["unverified-proof", BelievesProof],
]);
