import type { Message } from "./messages.ts";
import type { VoteLog } from "./vote-log.ts";

/**
 * Stands in for the gossip that the papers assume. A faulty node may have voted to this one alone,
 * so once a round has a quorum of precommits and no decision, all get that quorum and its polka.
 */
export class Relay {
  readonly #sent = new Set<string>();

  constructor(
    private readonly log: VoteLog,
    private readonly payloads: ReadonlyMap<string, string>,
  ) {}

  /** What is due for the round, and was not given before. */
  news(round: number): Message[] {
    const votes = this.log.anyQuorum("precommit", round);
    return votes ? [...this.#polka(round), ...this.#ending(round, { kind: "mixed", votes })] : [];
  }

  #polka(round: number): Message[] {
    const certificate = this.log.certificate("prevote", round);
    const payload = this.payloads.get(certificate?.subject.block ?? "");
    if (!certificate || payload === undefined) return [];
    return this.#once(`polka ${round}`, { kind: "certificate", certificate, payload });
  }

  #ending(round: number, mixed: Message): Message[] {
    const certificate = this.log.certificate("precommit", round);
    if (certificate?.subject.block !== null) return this.#once(`mixed ${round}`, mixed);
    return this.#once(`nil ${round}`, { kind: "certificate", certificate, payload: undefined });
  }

  #once(name: string, message: Message): Message[] {
    if (this.#sent.has(name)) return [];
    this.#sent.add(name);
    return [message];
  }
}
