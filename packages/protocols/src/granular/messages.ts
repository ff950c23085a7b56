import { type Certificate, hashOf, type Seat, type Signed, sign } from "../kit/index.ts";

export type Vote = {
  readonly type: "vote-1" | "vote-2";
  readonly height: number;
  readonly view: number;
  readonly value: string;
};

export type ViewChange = {
  readonly type: "view-change";
  readonly height: number;
  readonly view: number;
};

type Propose = {
  readonly type: "propose";
  readonly height: number;
  readonly view: number;
  readonly value: string;
  readonly lockView: number;
};

/** A lock, if the votes are Vote-1, and a commit if they are Vote-2. */
export interface Certified {
  readonly certificate: Certificate<Vote>;
  readonly payload: string;
}

export interface Proposal extends Signed<Propose> {
  readonly payload: string;
  readonly lock: Certificate<Vote> | null;
}

export type Message =
  | { readonly kind: "status"; height: number; view: number; lock: Certified | null }
  | { readonly kind: "propose"; proposal: Proposal }
  | { readonly kind: "vote"; vote: Signed<Vote> }
  | { readonly kind: "commit"; commit: Certified }
  | { readonly kind: "view-change"; request: Signed<ViewChange> }
  | { readonly kind: "view-changes"; certificate: Certificate<ViewChange> }
  | { readonly kind: "locked"; height: number; lock: Certified | null };

export function heightOf(message: Message): number {
  switch (message.kind) {
    case "propose":
      return message.proposal.subject.height;
    case "vote":
      return message.vote.subject.height;
    case "commit":
      return message.commit.certificate.subject.height;
    case "view-change":
      return message.request.subject.height;
    case "view-changes":
      return message.certificate.subject.height;
    default:
      return message.height;
  }
}

/** Heights and views count from 1. */
export function leaderOf(height: number, view: number, size: number): number {
  return (height + view - 2) % size;
}

/** No lock ranks 0. */
export function rankOf(lock: Certified | null): number {
  return lock?.certificate.subject.view ?? 0;
}

export function proposalOf(
  seat: Seat,
  height: number,
  view: number,
  lock: Certified | null,
  payload: string = lock?.payload ?? seat.payload(),
): Proposal {
  const [value, lockView] = [hashOf(payload), rankOf(lock)];
  const signed = sign<Propose>(seat, { type: "propose", height, view, value, lockView });
  return { ...signed, payload, lock: lock?.certificate ?? null };
}
