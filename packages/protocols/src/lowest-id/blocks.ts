import { type Block, GENESIS, hashOf, isGenuine, type Seat, sign } from "../kit/index.ts";

export interface SignedBlock extends Block {
  readonly creator: number;
  readonly signature: string;
}

export interface Message {
  readonly kind: "block";
  readonly block: SignedBlock;
}

export const ROOT: SignedBlock = { ...GENESIS, creator: -1, signature: "" };

function idOf({ parent, slot, payload, creator }: Omit<SignedBlock, "id" | "signature">): string {
  return hashOf(parent, slot, payload, creator);
}

export function childOf(seat: Seat, { id: parent, slot }: Block): SignedBlock {
  const body = { parent, slot: slot + 1, payload: seat.payload(), creator: seat.index };
  const id = idOf(body);
  return { ...body, id, signature: sign(seat, { type: "block", id }).signature };
}

export function isValid(seat: Seat, block: SignedBlock): boolean {
  const { id, creator: signer, signature, payload } = block;
  return (
    id === idOf(block) &&
    isGenuine(seat, { subject: { type: "block", id }, signer, signature }) &&
    seat.isValid(payload)
  );
}
