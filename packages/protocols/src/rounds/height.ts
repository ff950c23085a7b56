import type { Consensus, Effect as CoreEffect, Input, Setup } from "@quorate/consensus";
import {
  broadcast,
  type Certificate,
  type Effect,
  isGenuine,
  type Seat,
  type Signed,
  timer,
} from "../kit/index.ts";
import {
  type Ballot,
  type CertificateMessage,
  idOf,
  type Message,
  type ProposalMessage,
  proposalOf,
  proposerOf,
  subjectOf,
  voteOf,
} from "./messages.ts";
import { Relay } from "./relay.ts";
import { VoteLog } from "./vote-log.ts";

/** The rules of one height, which see neither signatures nor blocks. */
export type Core = Pick<Consensus, "apply" | "state">;
export type Rules = (proposes: Setup["proposes"], log: VoteLog) => Core;

/** Checks one height's messages for its core, and signs what the core says. */
export class Height {
  readonly core: Core;
  decision: (CertificateMessage & { readonly payload: string }) | undefined;
  readonly #log: VoteLog;
  readonly #payloads = new Map<string, string>();
  readonly #relay: Relay;

  constructor(
    private readonly seat: Seat,
    readonly number: number,
    rules: Rules,
  ) {
    this.#log = new VoteLog(seat, number);
    this.#relay = new Relay(this.#log, this.#payloads);
    const proposes = (round: number): boolean =>
      proposerOf({ height: number, round }, seat.size) === seat.index;
    this.core = rules(proposes, this.#log);
  }

  get buffered(): number {
    return this.#log.size + this.#payloads.size;
  }

  receive(message: Message, nowMs: number): Effect<Message>[] {
    const effects = this.#inputsOf(message).flatMap((input) => this.apply(input, nowMs));
    const round = subjectOf(message)?.round;
    if (this.decision || round === undefined) return effects;
    return [...effects, ...this.#relay.news(round).map(broadcast)];
  }

  apply(input: Input, nowMs: number): Effect<Message>[] {
    return this.core.apply(input).flatMap((effect) => this.#carryOut(effect, nowMs));
  }

  #inputsOf(message: Message): Input[] {
    if (message.kind === "proposal") return this.#proposal(message);
    if (message.kind === "vote") return this.#vote(message.vote);
    if (message.kind === "mixed") return message.votes.flatMap((vote) => this.#vote(vote));
    const { certificate, payload } = message;
    const { type, round, block } = certificate.subject;
    const votes = this.#votes(certificate);
    if (payload === undefined || this.#log.certificate(type, round)?.subject.block !== block) {
      return votes;
    }
    return idOf(this.number, payload) === block ? [...this.#hold(block, payload), ...votes] : votes;
  }

  #proposal({ proposal, payload, proof }: ProposalMessage): Input[] {
    const { type, round, block, proofRound } = proposal.subject;
    if (type !== "proposal" || round < 0 || !isGenuine(this.seat, proposal)) return [];
    if (proposal.signer !== proposerOf(proposal.subject, this.seat.size)) return [];
    if (block !== idOf(this.number, payload)) return [];
    return [
      ...this.#hold(block, payload),
      ...(proof ? this.#votes(proof) : []),
      { kind: "proposal", round, value: block, validRound: proofRound },
    ];
  }

  #hold(value: string, payload: string): Input[] {
    this.#payloads.set(value, payload);
    return [{ kind: "value", value, valid: this.seat.isValid(payload) }];
  }

  #votes({ subject, signatures }: Certificate<Ballot>): Input[] {
    return signatures.flatMap(({ signer, signature }) =>
      this.#vote({ subject, signer, signature }),
    );
  }

  #vote(vote: Signed<Ballot>): Input[] {
    if (!this.#log.add(vote)) return [];
    const { type, round, block } = vote.subject;
    return [{ kind: "vote", type, round, validator: vote.signer, value: block }];
  }

  #carryOut(effect: CoreEffect, nowMs: number): Effect<Message>[] {
    const { seat, number: height } = this;
    if (effect.kind === "schedule") {
      return [timer(nowMs + effect.delayMs, `${height} ${effect.step} ${effect.round}`)];
    }
    if (effect.kind === "vote") {
      const { type, value: block, state } = effect;
      return [broadcast(voteOf(seat, { type, height, round: state.round, block }))];
    }
    if (effect.kind === "propose") {
      const { round, valid } = effect.state;
      const payload = this.#payloads.get(valid?.value ?? "") ?? seat.payload();
      const proof = valid && this.#log.certificate("prevote", valid.round);
      return [broadcast(proposalOf(seat, { height, round }, payload, valid?.round, proof))];
    }
    if (effect.kind === "decide") {
      const certificate = this.#log.certificate("precommit", effect.round);
      const payload = this.#payloads.get(effect.value);
      if (certificate && payload !== undefined) {
        this.decision = { kind: "certificate", certificate, payload };
      }
    }
    return [];
  }
}
