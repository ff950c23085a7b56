import type { Consensus } from "@quorate/consensus";
import { equalBytes } from "@quorate/crypto";
import type { Proposal } from "@quorate/types";
import type { ChainState } from "../chain/state.ts";
import type { Proposers } from "./proposers.ts";
import { type Silence, silentWaitMs } from "./silence.ts";
import type { VoteLog } from "./vote-log.ts";

interface WaitingHeight {
  readonly chain: ChainState;
  readonly core: Consensus;
  readonly proposals: ReadonlyMap<number, Proposal>;
  readonly proposers: Proposers;
  readonly votes: VoteLog;
}

/** One height's waits for proposals: short for a silent proposer, and how one comes to be silent. */
export class ProposalWait {
  /** The rounds of this height whose proposers were not waited for. */
  skippedRounds = 0;
  /** The round whose whole timeout has passed, until it ends. */
  #timedOutIn: number | undefined;

  constructor(
    private readonly height: WaitingHeight,
    private readonly silence: Silence,
    /** Sets a timer that ends with the round. */
    private readonly after: (delayMs: number, action: () => void) => void,
  ) {}

  begin(round: number, timeoutMs: number, expire: () => void): void {
    const { address } = this.height.proposers.of(round);
    const isSilent = (): boolean => this.silence.covers(address, this.height.chain);
    this.after(timeoutMs, () => {
      // A turn that was cut short must not put the next retry off.
      if (!isSilent()) this.#timedOutIn = round;
      expire();
    });
    if (!isSilent()) return;
    this.after(silentWaitMs(round, timeoutMs), () => {
      if (!isSilent()) return;
      this.skippedRounds++;
      expire();
    });
  }

  /** Without a quorum for nil, it may have been this node that was cut off. */
  roundEnded(): void {
    const round = this.#timedOutIn;
    this.#timedOutIn = undefined;
    const { chain, core, proposals, proposers, votes } = this.height;
    if (round === undefined || proposals.has(round)) return;
    if (!core.votes.hasQuorumFor("prevote", round, null)) return;
    const { address } = proposers.of(round);
    if (votes.all.some(({ validatorAddress }) => equalBytes(validatorAddress, address))) return;
    this.silence.missedTurn(address, chain);
  }
}
