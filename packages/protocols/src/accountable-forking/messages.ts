import {
  type Block,
  blockOf,
  hashOf,
  hasTrueId,
  isGenuine,
  type Seat,
  type Signed,
  sign,
} from "../kit/index.ts";

/** It names the epoch and the height, so that two votes alone prove a fault. */
export type Vote = {
  readonly type: "vote";
  readonly block: string;
  readonly epoch: number;
  readonly height: number;
};

/** The block's slot is its epoch. */
export interface Proposal {
  readonly kind: "proposal";
  readonly block: Block;
  readonly signature: string;
}

export type Message = Proposal | { readonly kind: "vote"; readonly vote: Signed<Vote> };

/** Epochs count from 1. */
export function epochMsOf(deltaMs: number): number {
  return 2 * deltaMs;
}

export function leaderOf(epoch: number, size: number): number {
  return Number.parseInt(hashOf("leader", epoch).slice(0, 8), 16) % size;
}

export function majorityOf(size: number): number {
  return Math.floor(size / 2) + 1;
}

export function proposalOf(seat: Seat, parent: string, epoch: number): Proposal {
  const block = blockOf(parent, epoch, seat.payload());
  const { signature } = sign(seat, { type: "proposal", id: block.id });
  return { kind: "proposal", block, signature };
}

export function isProposal(seat: Seat, { block, signature }: Proposal): boolean {
  const { id, slot, payload } = block;
  const signer = leaderOf(slot, seat.size);
  return (
    hasTrueId(block) &&
    isGenuine(seat, { subject: { type: "proposal", id }, signer, signature }) &&
    seat.isValid(payload)
  );
}

export function voteFor({ id, slot }: Block, height: number): Vote {
  return { type: "vote", block: id, epoch: slot, height };
}
