import type { Signature, Signed } from "../kit/index.ts";
import type { Ballot, Proposal, Quorum } from "./messages.ts";

/**
 * Valid messages on the current parent. Two rounds, each with one proposal and two votes a baker,
 * make at most 4n + 2. A message whose slot is taken is dropped.
 */
export class MessageBuffer {
  protected readonly slots = new Map<string, Signed<Ballot> | Proposal>();

  get size(): number {
    return this.slots.size;
  }

  hasRoomFor(message: Signed<Ballot>): boolean {
    return !this.slots.has(this.slotOf(message));
  }

  holds(subject: Ballot, signer: number): boolean {
    const held = this.slots.get(this.slotOf({ subject, signer, signature: "" }));
    return held?.subject.digest === subject.digest;
  }

  add(message: Signed<Ballot> | Proposal): void {
    this.slots.set(this.slotOf(message), message);
  }

  /** Lines 102-104. */
  dropBefore(round: number): void {
    for (const [slot, { subject }] of this.slots)
      if (subject.round < round) this.slots.delete(slot);
  }

  proposals(): Proposal[] {
    return [...this.slots.values()].filter((message) => "payload" in message);
  }

  proposalOf(round: number): Proposal | undefined {
    return this.proposals().find(({ subject }) => subject.round === round);
  }

  /** Votes count together only if they are of one round and for one value. */
  quorum(type: Ballot["type"], round: number, size: number): Quorum | undefined {
    const byDigest = new Map<string, Signature[]>();
    for (const { subject, signer, signature } of this.slots.values()) {
      if (subject.type !== type || subject.round !== round) continue;
      const signatures = byDigest.get(subject.digest) ?? [];
      if (signatures.push({ signer, signature }) === size) return { subject, signatures };
      byDigest.set(subject.digest, signatures);
    }
    return undefined;
  }

  protected slotOf({ subject, signer }: Signed<Ballot>): string {
    return `${subject.round} ${subject.type} ${signer}`;
  }
}
