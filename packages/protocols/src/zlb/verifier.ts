import { quorumOf, type Seat } from "../kit/index.ts";
import {
  type Committee,
  culpritOf,
  isProof,
  isWellFormed,
  type Proof,
  type Topic,
  textOf,
} from "./claims.ts";
import { idOf } from "./ids.ts";
import type { Commit } from "./messages.ts";
import { changeQuorumOf } from "./thresholds.ts";

/** Checks a committee's certificates by what they carry alone, so all nodes judge them alike. */
export class Verifier {
  readonly #sound = new WeakSet<Proof | Commit>();

  constructor(
    private readonly seat: Seat,
    private readonly committee: Committee,
    private readonly printed?: string,
  ) {}

  quorumOf(topic: Topic): number {
    const size = this.committee.members.length;
    return typeof topic === "number" ? quorumOf(size) : changeQuorumOf(size, this.printed);
  }

  isProof(proof: Proof): boolean {
    if (!this.#sound.has(proof) && !isProof(this.seat, this.committee, proof)) return false;
    this.#sound.add(proof);
    return true;
  }

  /** A proven member counts once towards everything, which is a quorum of h − d_r of the rest. */
  isQuorum(topic: Topic, signers: readonly number[], proofs: readonly Proof[]): boolean {
    const applies = (proof: Proof): boolean =>
      this.isProof(proof) && (typeof topic !== "number" || proof.first.subject.topic === topic);
    if (!proofs.every(applies)) return false;
    return new Set([...signers, ...proofs.map(culpritOf)]).size >= this.quorumOf(topic);
  }

  isCommit(commit: Commit): boolean {
    if (this.#sound.has(commit)) return true;
    const { certificate, proofs, value } = commit;
    const { subject, signatures } = certificate;
    if (subject.type !== "precommit" || !isWellFormed(subject, this.committee)) return false;
    if (value.kind !== (typeof subject.topic === "number" ? "block" : "bundle")) return false;
    const text = textOf(subject);
    const isSound =
      subject.block === idOf(value) &&
      signatures.every(
        ({ signer, signature }) =>
          this.committee.members.includes(signer) && this.seat.verify(signer, text, signature),
      ) &&
      this.isQuorum(
        subject.topic,
        signatures.map(({ signer }) => signer),
        proofs,
      );
    if (isSound) this.#sound.add(commit);
    return isSound;
  }
}
