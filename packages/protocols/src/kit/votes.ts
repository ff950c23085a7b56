import type { Seat } from "./machine.ts";

/** A subject is flat, such as `{ type, round, block }`, and all of it is signed. */
export type Subject = Readonly<Record<string, string | number | boolean | null>>;

export interface Signature {
  readonly signer: number;
  readonly signature: string;
}

export interface Signed<About extends Subject> extends Signature {
  readonly subject: About;
}

export interface Certificate<About extends Subject> {
  readonly subject: About;
  readonly signatures: readonly Signature[];
}

export function textOf(subject: Subject): string {
  return JSON.stringify(subject, Object.keys(subject).sort());
}

/** The most faulty nodes among `size`, where they must be under a third. */
export function faultsOf(size: number): number {
  return Math.floor((size - 1) / 3);
}

export function quorumOf(size: number): number {
  return size - faultsOf(size);
}

export function sign<About extends Subject>(seat: Seat, subject: About): Signed<About> {
  return { subject, signer: seat.index, signature: seat.sign(textOf(subject)) };
}

export function isGenuine(seat: Seat, { subject, signer, signature }: Signed<Subject>): boolean {
  return seat.verify(signer, textOf(subject), signature);
}

export function certifies(seat: Seat, certificate: Certificate<Subject>, quorum: number): boolean {
  const { subject, signatures } = certificate;
  const text = textOf(subject);
  return (
    signatures.length >= quorum &&
    new Set(signatures.map(({ signer }) => signer)).size === signatures.length &&
    signatures.every(({ signer, signature }) => seat.verify(signer, text, signature))
  );
}

/** Counts genuine votes by their subject, each signer once. */
export class Tally<About extends Subject> {
  readonly #bySubject = new Map<string, { subject: About; signatures: Signature[] }>();
  size = 0;

  constructor(
    private readonly seat: Seat,
    private readonly quorum: number,
  ) {}

  /** Gives the certificate when this vote is the one that completes it. */
  add(vote: Signed<About>): Certificate<About> | undefined {
    const { subject, signer, signature } = vote;
    const text = textOf(subject);
    const held = this.#bySubject.get(text) ?? { subject, signatures: [] };
    if (held.signatures.some((other) => other.signer === signer)) return undefined;
    if (!this.seat.verify(signer, text, signature)) return undefined;
    this.#bySubject.set(text, held);
    this.size++;
    const count = held.signatures.push({ signer, signature });
    return count === this.quorum ? { subject, signatures: [...held.signatures] } : undefined;
  }

  forget(isStale: (subject: About) => boolean): void {
    for (const [text, { subject, signatures }] of this.#bySubject) {
      if (!isStale(subject)) continue;
      this.#bySubject.delete(text);
      this.size -= signatures.length;
    }
  }
}
