import { Consensus, type Effect as CoreEffect, type Input, type Step } from "@quorate/consensus";
import { type Effect, faultsOf, type Signed, timer } from "../kit/index.ts";
import { timeoutsFor } from "../rounds/index.ts";
import { type Claim, proposerOf, signClaim, type Topic } from "./claims.ts";
import { Counter, STAND_INS } from "./counter.ts";
import type { Docket } from "./docket.ts";
import { idOf } from "./ids.ts";
import type { Message, Value } from "./messages.ts";

/** In Δ. A round that succeeds takes no more: a late start, a proposal and two votes. */
export const RELAY_DELAYS = 4;

export interface Agenda {
  readonly topic: Topic;
  fresh(): Value;
  isValid(value: Value): boolean;
}

/** A member's part in one consensus. The rules are the production core's, and the counting ours. */
export class Instance {
  readonly #core: Consensus;
  readonly #counter: Counter;
  readonly #values = new Map<string, Value>();
  readonly #precommitted = new Set<string>();
  readonly #name: string;
  #proposalsRead = 0;

  constructor(
    private readonly docket: Docket,
    readonly agenda: Agenda,
    private readonly delayMs: number,
  ) {
    const { committee, seat, verifier } = docket;
    const { topic } = agenda;
    const size = committee.members.length;
    const proposes = (round: number): boolean => proposerOf(committee, topic, round) === seat.index;
    this.#core = new Consensus({ powers: STAND_INS, timeouts: timeoutsFor(delayMs), proposes });
    const skipAt = faultsOf(size) + 1;
    this.#counter = new Counter(docket.logOf(topic), verifier.quorumOf(topic), skipAt);
    this.#name = `${committee.chain} ${topic}`;
  }

  /** Acts on what the docket has gained. A decision goes into the docket as a commit. */
  advance(nowMs: number): Effect<Message>[] {
    const { topic } = this.agenda;
    const counted = this.#counter.news(this.docket.provenIn(topic));
    const effects = [...this.#proposals(), ...counted].flatMap((it) => this.#apply(it, nowMs));
    if (this.#core.phase === "waiting") {
      effects.push(this.#relayTimer(nowMs), ...this.#apply({ kind: "start" }, nowMs));
    }
    // Others may lack the votes that ended a round here, or that made a polka in it.
    const hasFailed = counted.some((it) => it.kind === "vote" && this.#counter.hasEnded(it.round));
    if (hasFailed && this.#core.phase !== "ended") effects.push(...this.docket.relay(topic));
    return effects;
  }

  ring(name: string, nowMs: number): Effect<Message>[] {
    const [chain, topic, step, round] = name.split(" ");
    if (`${chain} ${topic}` !== this.#name) return [];
    // The core's timeouts start only at a quorum, which hidden equivocation can prevent.
    if (step === "relay") return [this.#relayTimer(nowMs), ...this.docket.relay(this.agenda.topic)];
    return this.#apply({ kind: "timeout", step: step as Step, round: Number(round) }, nowMs);
  }

  /** For a node that has decided the block, and will sign nothing more here. */
  statementFor(block: string): Signed<Claim> | undefined {
    if ([...this.#precommitted].some((other) => other !== block)) return undefined;
    return this.#sign({ type: "decided", round: 0, block });
  }

  #relayTimer(nowMs: number): Effect<Message> {
    return timer(nowMs + RELAY_DELAYS * this.delayMs, `${this.#name} relay`);
  }

  #proposals(): Input[] {
    const unread = this.docket.logOf(this.agenda.topic).proposals.slice(this.#proposalsRead);
    this.#proposalsRead += unread.length;
    return unread.flatMap(({ signed, value }): Input[] => {
      const { round, proofRound = -1 } = signed.subject;
      this.#values.set(idOf(value), value);
      return [
        { kind: "value", value: idOf(value), valid: this.agenda.isValid(value) },
        { kind: "proposal", round, value: idOf(value), validRound: proofRound },
      ];
    });
  }

  #apply(input: Input, nowMs: number): Effect<Message>[] {
    return this.#core.apply(input).flatMap((effect) => this.#carryOut(effect, nowMs));
  }

  #carryOut(effect: CoreEffect, nowMs: number): Effect<Message>[] {
    if (effect.kind === "schedule") {
      return [timer(nowMs + effect.delayMs, `${this.#name} ${effect.step} ${effect.round}`)];
    }
    if (effect.kind === "vote") {
      const { type, value: block, state } = effect;
      if (type === "precommit" && block !== null) this.#precommitted.add(block);
      const votes = [this.#sign({ type, round: state.round, block })];
      return [this.docket.tell({ kind: "votes", votes })];
    }
    if (effect.kind === "propose") {
      const { round, valid } = effect.state;
      const value = this.#values.get(valid?.value ?? "") ?? this.agenda.fresh();
      const proofRound = valid?.round ?? -1;
      const signed = this.#sign({ type: "proposal", round, block: idOf(value), proofRound });
      return [this.docket.tell({ kind: "proposals", proposals: [{ signed, value }] })];
    }
    if (effect.kind === "decide") this.#commit(effect.round, effect.value);
    return [];
  }

  #commit(round: number, block: string): void {
    const { docket } = this;
    const { topic } = this.agenda;
    const votes = docket.logOf(topic).step("precommit", round)?.byBlock.get(block)?.values() ?? [];
    const signatures = [...votes].map(({ signer, signature }) => ({ signer, signature }));
    const isPlain = signatures.length >= docket.verifier.quorumOf(topic);
    const { chain } = docket.committee;
    docket.addCommit({
      certificate: { subject: { chain, topic, type: "precommit", round, block }, signatures },
      proofs: isPlain ? [] : [...docket.provenIn(topic).values()],
      value: this.#values.get(block) as Value,
    });
  }

  #sign(claim: Omit<Claim, "chain" | "topic">): Signed<Claim> {
    const { seat, committee } = this.docket;
    return signClaim(seat, { chain: committee.chain, topic: this.agenda.topic, ...claim });
  }
}
