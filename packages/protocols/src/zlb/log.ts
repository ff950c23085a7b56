import type { Signed } from "../kit/index.ts";
import type { Claim, Proof } from "./claims.ts";
import type { Body, Proposal } from "./messages.ts";

export interface Step {
  /** The first message of each signer. */
  readonly firsts: Map<number, Signed<Claim>>;
  readonly byBlock: Map<string | null, Map<number, Signed<Claim>>>;
}

/** Every signed message of one consensus. The caller has checked their signatures. */
export class Log {
  readonly proposals: Proposal[] = [];
  /** Against those that equivocated in this consensus. */
  readonly proofs = new Map<number, Proof>();
  readonly rounds = new Set<number>();
  /** The rounds with votes that are yet to be counted. */
  readonly changed = new Set<number>();
  size = 0;
  readonly #steps = new Map<string, Step>();
  #unrelayedVotes: Signed<Claim>[] = [];
  #relayedProposals = 0;

  step(type: Claim["type"], round: number): Step | undefined {
    return this.#steps.get(`${type} ${round}`);
  }

  /** Gives the proof, if the message is new and contradicts its signer's first. */
  add(signed: Signed<Claim>, value?: Proposal["value"]): Proof | undefined {
    const { type, round, block } = signed.subject;
    const step: Step = this.step(type, round) ?? { firsts: new Map(), byBlock: new Map() };
    const alike = step.byBlock.get(block) ?? new Map<number, Signed<Claim>>();
    if (alike.has(signed.signer)) return undefined;
    this.#steps.set(`${type} ${round}`, step);
    step.byBlock.set(block, alike.set(signed.signer, signed));
    this.size++;
    if (value) this.proposals.push({ signed, value });
    else {
      this.#unrelayedVotes.push(signed);
      this.rounds.add(round);
      this.changed.add(round);
    }
    const first = step.firsts.get(signed.signer);
    if (!first) step.firsts.set(signed.signer, signed);
    return first && { first, second: signed };
  }

  /** Links lose nothing, so each message is relayed once, and never by its signer. */
  relay(self: number): Body[] {
    const proposals = this.proposals
      .slice(this.#relayedProposals)
      .filter(({ signed }) => signed.signer !== self);
    const votes = this.#unrelayedVotes.filter(({ signer }) => signer !== self);
    this.#relayedProposals = this.proposals.length;
    this.#unrelayedVotes = [];
    return [
      ...(proposals.length > 0 ? [{ kind: "proposals", proposals } as const] : []),
      ...(votes.length > 0 ? [{ kind: "votes", votes } as const] : []),
    ];
  }
}
