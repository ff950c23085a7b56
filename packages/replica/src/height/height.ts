import {
  Consensus,
  type Effect,
  type Input,
  type RuleLine,
  type State,
  type Timeouts,
  type Value,
} from "@quorate/consensus";
import { equalBytes } from "@quorate/crypto";
import type { Cancel, Clock } from "@quorate/runtime";
import {
  type BlockId,
  extensionsEnabled,
  formatBlockId,
  InvalidDataError,
  type Part,
  type Proposal,
  type Vote,
} from "@quorate/types";
import { type SealedBlock, type TxHasher, unsealBlock } from "../chain/sealed-block.ts";
import type { ChainState } from "../chain/state.ts";
import { BlockSlot, type Verdict } from "./block-slot.ts";
import { ProposalWait } from "./proposal-wait.ts";
import { Proposers } from "./proposers.ts";
import type { Silence } from "./silence.ts";
import { blockIdOf, UNKNOWN_VALUE, voteValueOf } from "./value.ts";
import { VoteLog } from "./vote-log.ts";

export type Duty = Extract<Effect, { kind: "propose" | "vote" | "remember" }>;

/** Called while the height is changing, so none of these may call back into it. */
export interface HeightHost {
  readonly clock: Clock;
  readonly timeouts: Timeouts;
  readonly silence: Silence;
  /** Undefined on a node without a key. */
  readonly address: Uint8Array | undefined;
  /** Throws `InvalidDataError` on an invalid block. */
  validate(sealed: SealedBlock): void;
  rejected(id: BlockId, why: string): void;
  /** `sealed` is the block that the duty votes for or remembers. */
  perform(duty: Duty, sealed: SealedBlock | undefined): void;
  decided(sealed: SealedBlock, round: number): void;
  diverged(problem: string): void;
  conflict(first: Vote, second: Vote): void;
  reached(line: RuleLine): void;
  changed(): void;
}

/** One height in progress: its signed messages and blocks, and the core that judges them. */
export class Height {
  readonly votes: VoteLog;
  readonly proposers: Proposers;
  readonly core: Consensus;
  /** The first proposal of each round. */
  readonly proposals = new Map<number, Proposal>();
  readonly slots = new Map<Value, BlockSlot>();
  /** Zero unless this node is one of the height's validators. */
  readonly ownPower: bigint;
  /** When the height started, or first heard from a validator. */
  busySinceMs: number | undefined;
  readonly #timers: Cancel[] = [];
  readonly #proposalWait: ProposalWait;

  constructor(
    readonly chain: ChainState,
    private readonly host: HeightHost,
    recovered?: State,
  ) {
    const { chainId, height, validators, params } = chain;
    const extended = extensionsEnabled(params, height);
    const electorate = { chainId, height, validators, extensionsEnabled: extended };
    this.votes = new VoteLog(electorate, host.silence.heard);
    this.#proposalWait = new ProposalWait(this, host.silence, this.#after);
    this.proposers = new Proposers(validators);
    const { address, timeouts, reached } = host;
    const { proposes } = this;
    this.ownPower = (address && validators.find(address)?.power) ?? 0n;
    const powers = validators.validators.map(({ power }) => power);
    this.core = new Consensus({ powers, timeouts, proposes, reached }, recovered);
    this.#keepNeededSlots();
  }

  get round(): number {
    return this.core.state.round;
  }

  /** The rounds so far that may have failed for the size of their blocks. */
  get failedRounds(): number {
    return Math.max(0, this.round - this.#proposalWait.skippedRounds);
  }

  readonly proposes = (round: number): boolean =>
    this.host.address !== undefined &&
    equalBytes(this.proposers.of(round).address, this.host.address);

  get decidesAlone(): boolean {
    return this.chain.validators.isQuorum(this.ownPower);
  }

  start(): void {
    this.#apply({ kind: "start" });
  }

  /** Cancels the timers. */
  close(): void {
    for (const cancel of this.#timers.splice(0)) cancel();
  }

  /** Takes a verified vote, and returns the copy that is kept of it. */
  addVote(vote: Vote): Vote {
    const twin = this.votes.twinOf(vote);
    if (twin) return twin;
    const kept = this.votes.add(vote);
    const { type, round, validatorIndex: validator } = kept;
    this.#apply({ kind: "vote", type, round, validator, value: voteValueOf(kept.blockId) });
    return kept;
  }

  /** Takes a verified proposal. */
  addProposal(proposal: Proposal): void {
    const { round, validRound, blockId } = proposal;
    if (this.proposals.has(round)) return;
    this.proposals.set(round, proposal);
    this.host.silence.heard(this.proposers.of(round).address);
    this.#apply({ kind: "proposal", round, validRound, value: formatBlockId(blockId) });
  }

  /** Throws on a part that is not of the slot's block. */
  addPart(slot: BlockSlot, part: Part): void {
    const bytes = slot.add(part);
    if (bytes) this.#judge(slot, () => unsealBlock(bytes, slot.id));
    else this.host.changed();
  }

  /** Takes a whole block that this node made or stored, if the height needs it. */
  addBlock(sealed: SealedBlock, parts: readonly Part[]): void {
    const slot = this.slots.get(formatBlockId(sealed.id));
    if (!slot || slot.verdict) return;
    slot.fill(parts);
    slot.isOwn = true;
    this.#judge(slot, () => sealed);
  }

  /** Takes the bytes of a block that the height needs, with the parts that tie them to its id. */
  addWholeBlock(id: BlockId, bytes: Uint8Array, parts: readonly Part[], hasher?: TxHasher): void {
    const slot = this.slots.get(formatBlockId(id));
    if (!slot || slot.verdict) return;
    slot.fill(parts);
    this.#judge(slot, () => unsealBlock(bytes, slot.id, hasher));
  }

  #judge(slot: BlockSlot, unseal: () => SealedBlock): void {
    let verdict: Verdict;
    try {
      verdict = { valid: true, sealed: unseal() };
      this.host.validate(verdict.sealed);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      verdict = { valid: false, problem: error.message };
      this.host.rejected(slot.id, error.message);
    }
    slot.verdict = verdict;
    this.#apply({ kind: "value", value: formatBlockId(slot.id), valid: verdict.valid });
  }

  readonly #after = (delayMs: number, action: () => void): void => {
    this.#timers.push(this.host.clock.after(delayMs, action));
  };

  #apply(input: Input): void {
    this.busySinceMs ??= this.host.clock.elapsedMs();
    for (const effect of this.core.apply(input)) this.#carryOut(effect);
    this.#keepNeededSlots();
    this.host.changed();
  }

  #carryOut(effect: Effect): void {
    switch (effect.kind) {
      case "round":
        this.close();
        this.#proposalWait.roundEnded();
        break;
      case "schedule": {
        const { step, round, delayMs } = effect;
        const expire = (): void => this.#apply({ kind: "timeout", step, round });
        if (step === "propose") this.#proposalWait.begin(round, delayMs, expire);
        else this.#after(delayMs, expire);
        break;
      }
      case "propose":
      case "remember":
      case "vote": {
        const value = effect.kind === "vote" ? effect.value : effect.state.valid?.value;
        this.host.perform(effect, value ? this.slots.get(value)?.sealed : undefined);
        break;
      }
      case "decide":
      case "diverge": {
        this.close();
        const verdict = this.slots.get(effect.value)?.verdict as Verdict;
        if (verdict.valid) this.host.decided(verdict.sealed, effect.round);
        else this.host.diverged(verdict.problem);
        break;
      }
      case "conflict": {
        const { type, round, validator: validatorIndex } = effect.vote;
        const [first, second] = this.votes.at({ type, round, validatorIndex });
        this.host.conflict(first as Vote, second as Vote);
        break;
      }
    }
  }

  /** However many rounds pass, a height holds only the few blocks that can still matter. */
  #keepNeededSlots(): void {
    const { state, votes } = this.core;
    const latestPolka = votes.quorums("prevote").toSorted((a, b) => b.round - a.round)[0];
    const quorums = [state.locked, state.valid, latestPolka, ...votes.quorums("precommit")];
    const needed = new Set(quorums.flatMap((quorum) => quorum?.value ?? []));
    needed.delete(UNKNOWN_VALUE);
    for (const round of [state.round, state.round + 1]) {
      const proposal = this.proposals.get(round);
      if (proposal) needed.add(formatBlockId(proposal.blockId));
    }

    for (const value of this.slots.keys()) {
      if (needed.delete(value)) continue;
      this.slots.delete(value);
      this.core.apply({ kind: "value-dropped", value });
    }
    for (const value of needed) this.slots.set(value, new BlockSlot(blockIdOf(value)));
  }
}
