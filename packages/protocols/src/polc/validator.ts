// The steps of section II of the paper. printed.ts has the rules from which these depart.
import type { Proposal, Step, ValueAtRound, VoteType, VoteValue } from "@quorate/consensus";
import { Process } from "./process.ts";

export class Validator extends Process {
  protected fire(): boolean {
    if (this.commit()) return true;
    if (this.phase !== "running") return false;
    return (
      this.jump() ||
      this.prevoteOnProposal() ||
      this.precommitOnPolka() ||
      this.leaveOnNil() ||
      (this.state.step === "prevote" && this.awaitRest("prevote")) ||
      this.awaitRest("precommit")
    );
  }

  /** Common condition 1: a quorum of precommits for a block, in any round, commits it. */
  protected commit(): boolean {
    const decision = this.latestQuorum("precommit");
    if (!decision) return false;
    this.phase = "ended";
    this.effects.push({ kind: "decide", ...decision });
    return true;
  }

  /** Common conditions 2 and 3: a quorum of prevotes or precommits in a later round leads there. */
  protected jump(): boolean {
    const round = Math.max(...this.busyRounds);
    if (round <= this.state.round) return false;
    this.join(round);
    return true;
  }

  /** From its start, because the proposal may be only a moment behind the votes. */
  protected join(round: number): void {
    this.enter(round);
  }

  /** Propose. */
  protected enter(round: number): void {
    this.update({ round, step: "propose" });
    if (this.setup.proposes(round)) {
      this.effects.push({ kind: "propose", state: { ...this.state, valid: this.toPropose() } });
    }
    this.schedule("propose");
  }

  /** Undefined for a fresh block. The latest polka is at least as late as the node's own lock. */
  protected toPropose(): ValueAtRound | undefined {
    return this.latestQuorum("prevote", this.state.round);
  }

  protected prevoteOnProposal(): boolean {
    const proposal = this.proposals.get(this.state.round);
    if (this.state.step !== "propose" || !proposal) return false;
    this.prevote(proposal);
    return true;
  }

  /** Prevote: the lock if it stands, or else a valid proposal, or else nil. */
  protected prevote(proposal: Proposal | undefined): void {
    if (proposal && this.changesLock(proposal)) this.update({ locked: undefined });
    const offered = proposal && this.validity.get(proposal.value) ? proposal.value : null;
    this.vote("prevote", this.state.locked?.value ?? offered);
  }

  /** Prevote, conditions 1 and 2: another block, with a polka that came after the lock. */
  protected changesLock(proposal: Proposal): boolean {
    const { locked, round } = this.state;
    const { value, validRound: proofRound } = proposal;
    if (!locked || locked.value === value) return false;
    return locked.round < proofRound && proofRound < round && this.isProven(proposal);
  }

  /** Prevote, condition 3: the Proof of Lock Change. */
  protected isProven({ value, validRound }: Proposal): boolean {
    return this.choice("prevote", validRound) === value;
  }

  protected precommitOnPolka(): boolean {
    const polka = this.polka();
    if (this.state.step !== "prevote" || polka === undefined) return false;
    this.precommit(polka);
    return true;
  }

  /** Precommit: a polka for a block locks it, one for nil unlocks, and none leaves the lock. */
  protected precommit(polka: VoteValue | undefined): void {
    if (polka === null) this.update({ locked: undefined });
    else if (polka) this.update({ locked: { value: polka, round: this.state.round } });
    this.vote("precommit", polka ?? null);
  }

  protected leaveOnNil(): boolean {
    if (this.choice("precommit", this.state.round) !== null) return false;
    this.enter(this.state.round + 1);
    return true;
  }

  /** A quorum that does not agree starts the step's timeout. */
  protected awaitRest(type: VoteType): boolean {
    return this.log.anyQuorum(type, this.state.round) !== undefined && this.schedule(type);
  }

  protected onTimeout(step: Step): void {
    if (step === "precommit") this.enter(this.state.round + 1);
    else if (step !== this.state.step) return;
    else if (step === "propose") this.prevote(undefined);
    else this.precommit(undefined);
  }

  /** This round's. One for a block counts once the block is held, so that it can be passed on. */
  protected polka(): VoteValue | undefined {
    const value = this.choice("prevote", this.state.round);
    return value === null || (value && this.validity.get(value)) ? value : undefined;
  }

  private latestQuorum(type: VoteType, before = Infinity): ValueAtRound | undefined {
    let latest: ValueAtRound | undefined;
    for (const round of this.busyRounds) {
      const value = round < before && round > (latest?.round ?? -1) && this.choice(type, round);
      if (value && this.validity.get(value)) latest = { value, round };
    }
    return latest;
  }
}
