import { certifies, hashOf, isGenuine, type Seat } from "../kit/index.ts";
import { type Certified, leaderOf, type Proposal, type Vote } from "./messages.ts";

/** Checks one height's proposals and certificates. */
export class Verifier {
  constructor(
    private readonly seat: Seat,
    private readonly height: number,
    private readonly quorum: number,
  ) {}

  isCertified(type: Vote["type"], { certificate, payload }: Certified): boolean {
    const { subject } = certificate;
    return (
      subject.type === type &&
      subject.height === this.height &&
      certifies(this.seat, certificate, this.quorum) &&
      subject.value === hashOf(payload)
    );
  }

  /** All that is the same for every node: the signature, a valid value and a lock on that value. */
  isWellFormed(proposal: Proposal): boolean {
    const { subject, signer, payload, lock } = proposal;
    return (
      subject.type === "propose" &&
      signer === leaderOf(this.height, subject.view, this.seat.size) &&
      isGenuine(this.seat, proposal) &&
      subject.value === hashOf(payload) &&
      this.seat.isValid(payload) &&
      subject.lockView === (lock?.subject.view ?? 0) &&
      subject.lockView < subject.view &&
      (!lock || this.isCertified("vote-1", { certificate: lock, payload }))
    );
  }
}
