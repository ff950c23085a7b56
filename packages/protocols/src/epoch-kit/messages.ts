import {
  type Block,
  blockOf,
  type Certificate,
  certifies,
  GENESIS,
  hasTrueId,
  quorumOf,
  type Seat,
  type Signed,
  sign,
  textOf,
} from "../kit/index.ts";

export type Ballot = Readonly<{ type: "vote"; epoch: number; stage: number; block: string }>;
export type QC = Certificate<Ballot>;

export interface Proposal {
  readonly kind: "proposal";
  /** Its slot is its epoch. */
  readonly block: Block;
  /** The QC of the block's parent, and so "the highest QC below the block". */
  readonly justify: QC;
  readonly signature: string;
}

export interface Vote extends Signed<Ballot> {
  readonly kind: "vote";
}

/** HotStuff's. `confirmed` is the sender's last confirmed epoch. Only the leader needs `highest`. */
export interface Start
  extends Signed<Readonly<{ type: "start"; epoch: number; confirmed: number }>> {
  readonly kind: "start";
  readonly highest?: QC;
}

export type Message =
  | Proposal
  | Vote
  | Start
  | { readonly kind: "certificate"; readonly qc: QC }
  /** Asks for a block, and its ancestors of epochs later than `after`. */
  | { readonly kind: "request"; readonly block: string; readonly after: number }
  | { readonly kind: "blocks"; readonly newestFirst: readonly Block[] };

export const GENESIS_QC: QC = {
  subject: { type: "vote", epoch: 0, stage: 1, block: GENESIS.id },
  signatures: [],
};

/** Section 3 (2). */
export function leaderOf(epoch: number, size: number): number {
  return epoch % size;
}

/** Section 3 (7): by epoch, and then by stage. */
export function outranks({ subject: one }: QC, { subject: other }: QC): boolean {
  return (one.epoch - other.epoch || one.stage - other.stage) > 0;
}

export function isQC(seat: Seat, qc: QC): boolean {
  if (textOf(qc.subject) === textOf(GENESIS_QC.subject)) return true;
  return qc.subject.type === "vote" && certifies(seat, qc, quorumOf(seat.size));
}

export function voteFor(seat: Seat, epoch: number, stage: number, block: string): Vote {
  return { kind: "vote", ...sign<Ballot>(seat, { type: "vote", epoch, stage, block }) };
}

function proposalText(block: Block): string {
  return textOf({ type: "proposal", block: block.id });
}

export function proposalOf(
  seat: Seat,
  epoch: number,
  justify: QC,
  payload = seat.payload(),
  parent = justify.subject.block,
): Proposal {
  const block = blockOf(parent, epoch, payload);
  return { kind: "proposal", block, justify, signature: seat.sign(proposalText(block)) };
}

/** Footnote 1: what is not properly formed is ignored. */
export function isWellFormed(seat: Seat, { block, justify, signature }: Proposal): boolean {
  return (
    justify.subject.epoch < block.slot &&
    seat.verify(leaderOf(block.slot, seat.size), proposalText(block), signature) &&
    hasTrueId(block) &&
    seat.isValid(block.payload) &&
    isQC(seat, justify)
  );
}
