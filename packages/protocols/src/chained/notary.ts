import { hashOf, isGenuine, quorumOf, type Seat, type Subject, sign } from "../kit/index.ts";
import {
  type Ballot,
  type ChainedBlock,
  type PoLC,
  proposerOf,
  ROOT,
  type Target,
} from "./messages.ts";

function idOf({ parent, slot, payload, lockQC }: Omit<ChainedBlock, "id" | "signature">): string {
  return hashOf(parent, slot, payload, lockQC.block);
}

/** Signs and checks blocks, votes and their certificates. */
export class Notary {
  constructor(
    private readonly seat: Seat,
    /** Table II leaves the type of a vote out of its signature. */
    private readonly signsType = true,
  ) {}

  block(parent: string, slot: number, lockQC: PoLC): ChainedBlock {
    const body = { parent, slot, lockQC, payload: this.seat.payload() };
    const id = idOf(body);
    return { ...body, id, signature: sign(this.seat, { type: "proposal", id }).signature };
  }

  ballot(target: Target, precommits: boolean): Ballot {
    const { signer, signature } = sign(this.seat, this.#subject(target, precommits));
    return { signer, signature, precommits };
  }

  isBlock(block: ChainedBlock): boolean {
    const { id, slot, payload, signature, lockQC } = block;
    const signer = proposerOf(slot, this.seat.size);
    return (
      id === idOf(block) &&
      isGenuine(this.seat, { subject: { type: "proposal", id }, signer, signature }) &&
      this.seat.isValid(payload) &&
      lockQC.height < slot &&
      this.isPoLC(lockQC)
    );
  }

  isBallot(target: Target, { signer, signature, precommits }: Ballot): boolean {
    return isGenuine(this.seat, { subject: this.#subject(target, precommits), signer, signature });
  }

  isPoLC(polc: PoLC): boolean {
    const { block, height, ballots } = polc;
    if (height === 0) return block === ROOT.id && ballots.length === 0;
    return (
      ballots.length === quorumOf(this.seat.size) &&
      new Set(ballots.map(({ signer }) => signer)).size === ballots.length &&
      ballots.every((ballot) => this.isBallot(polc, ballot))
    );
  }

  #subject({ block, height }: Target, precommits: boolean): Subject {
    return this.signsType ? { block, height, precommits } : { block, height };
  }
}
