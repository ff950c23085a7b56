// Tendermint as in section 3 of "Notes on modern consensus protocols".
import { ClockedProcessor, type Message, type Options } from "../epoch-kit/index.ts";
import type { Effect, Machine, Seat } from "../kit/index.ts";

class EpochTendermint extends ClockedProcessor {
  protected voteIn(stage: number): Effect<Message>[] {
    return stage === 1 ? this.#voteOnProposal() : this.#lockAndVote();
  }

  /** Section 3 (7), time t + Δ. */
  #voteOnProposal(): Effect<Message>[] {
    const proposal = this.consider();
    return proposal ? [this.vote(1, proposal.block.id)] : [];
  }

  /** Section 3 (7), time t + 2Δ. */
  #lockAndVote(): Effect<Message>[] {
    const { epoch, block } = this.highest.subject;
    if (epoch !== this.epoch) return [];
    this.lock = this.highest;
    return [this.vote(2, block)];
  }
}

export function createEpoch(seat: Seat, options: Options): Machine<Message> {
  return new EpochTendermint(seat, options, 2);
}
