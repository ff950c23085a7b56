import { type Certificate, isGenuine, quorumOf, type Seat, type Signed } from "../kit/index.ts";
import { type Timeout, timeoutAt } from "./messages.ts";

/** Keeps each signer's highest timeout. One who has moved on has relayed the reason. */
export class Timeouts {
  readonly #highest = new Map<number, Signed<Timeout>>();

  constructor(private readonly seat: Seat) {}

  add(timeout: Signed<Timeout>): Certificate<Timeout> | undefined {
    const { subject, signer } = timeout;
    if (subject.height <= (this.#highest.get(signer)?.subject.height ?? 0)) return undefined;
    if (!isGenuine(this.seat, { ...timeout, subject: timeoutAt(subject.height) })) return undefined;
    this.#highest.set(signer, timeout);
    const signatures = [...this.#highest.values()]
      .filter((other) => other.subject.height === subject.height)
      .map(({ signer, signature }) => ({ signer, signature }));
    if (signatures.length < quorumOf(this.seat.size)) return undefined;
    return { subject: timeoutAt(subject.height), signatures };
  }
}
