import type { RuleLine, State } from "@quorate/consensus";
import { type RoundEvent, RoundStep } from "@quorate/proto/chain";
import { voteToProto } from "@quorate/types";
import type { View } from "../gossip/view.ts";
import type { Height } from "../height/height.ts";
import type { VoteLog } from "../height/vote-log.ts";
import { completeProposal, polkaOf, proposerOf, stepOf } from "./step.ts";

const TIMEOUTS: Partial<Record<RuleLine, string>> = {
  57: "TimeoutPropose",
  61: "TimeoutWait",
  65: "TimeoutWait",
};
const AWAIT_MORE_PREVOTES: RuleLine = 34;
const NO_DETAILS = { proposer: undefined, blockId: undefined, vote: undefined };

/** Tells, as CometBFT's events, what has changed since it last looked. It only reads. */
export class Narrator {
  #height = 0;
  #round = 0;
  #step: RoundStep = RoundStep.NEW_HEIGHT;
  #locked: State["locked"];
  /** The events that come once in a round, and have. */
  readonly #told = new Set<string>();
  readonly #votesTold = new WeakMap<VoteLog, number>();

  constructor(private readonly emit: (event: RoundEvent) => void) {}

  /** `line` is a rule that is about to change the state, which is thus seen between any two. */
  look({ current, last }: View, line?: RuleLine): void {
    if (last) this.#tellVotes(last.votes);
    if (current.chain.height !== this.#height) this.#enterHeight(current);
    let step = stepOf(current);
    // Between two rules, a quorum for one block is no reason to wait.
    if (step === RoundStep.PREVOTE_WAIT && line && line !== AWAIT_MORE_PREVOTES) {
      step = RoundStep.PREVOTE;
    }
    if (step === RoundStep.NEW_HEIGHT) {
      this.#tellVotes(current.votes);
      return;
    }
    this.#enterRound(current);
    const proposal = completeProposal(current);
    if (proposal) this.#tellOnce("CompleteProposal", { blockId: proposal.blockId });
    this.#tellVotes(current.votes);
    const polka = polkaOf(current);
    if (polka === "block") this.#tellOnce("ValidBlock");
    if (polka) this.#tellOnce("Polka");
    this.#tellLock(current.core.state.locked);
    this.#enterStep(step);
    const timeout = line && TIMEOUTS[line];
    if (timeout) this.#tell(timeout);
  }

  #enterHeight({ chain, round, core }: Height): void {
    this.#height = chain.height;
    this.#round = round;
    this.#step = RoundStep.NEW_HEIGHT;
    this.#locked = core.state.locked;
    this.#told.clear();
    this.#tell("NewRoundStep");
  }

  #enterRound(height: Height): void {
    if (height.round === this.#round && this.#step !== RoundStep.NEW_HEIGHT) return;
    this.#round = height.round;
    this.#step = RoundStep.NEW_ROUND;
    this.#told.clear();
    this.#tell("NewRound", { proposer: proposerOf(height) });
    this.#enterStep(RoundStep.PROPOSE);
  }

  #enterStep(step: RoundStep): void {
    if (step <= this.#step) return;
    this.#step = step;
    this.#tell("NewRoundStep");
  }

  #tellVotes(log: VoteLog): void {
    for (const vote of log.all.slice(this.#votesTold.get(log))) {
      this.#tell("Vote", { vote: voteToProto(vote) });
    }
    this.#votesTold.set(log, log.all.length);
  }

  /** Algorithm 1 gives up a lock only for another. */
  #tellLock(locked: State["locked"]): void {
    const before = this.#locked;
    if (!locked || locked.round === before?.round) return;
    this.#locked = locked;
    const isSameBlock = locked.value === before?.value;
    if (before && !isSameBlock) this.#tell("Unlock");
    this.#tell(isSameBlock ? "Relock" : "Lock");
  }

  #tellOnce(name: string, details?: Partial<RoundEvent>): void {
    if (!this.#told.has(name)) this.#tell(name, details);
    this.#told.add(name);
  }

  #tell(name: string, details?: Partial<RoundEvent>): void {
    const where = { height: this.#height, round: this.#round, step: this.#step };
    this.emit({ name, ...where, ...NO_DETAILS, ...details });
  }
}
