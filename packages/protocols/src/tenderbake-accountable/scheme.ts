import type { Notary } from "../tenderbake/committee.ts";
import type { Ballot, Block, Message, Quorum } from "../tenderbake/index.ts";
import type { Proof } from "./proof.ts";

/** The bundle has the preendorsement quorums that the message rests on, but for those within it. */
export type Justified = Message & { readonly bundle?: readonly Quorum[] };

/** All that one side of a fork shows to the detector. */
export interface Decision {
  readonly certificate: Quorum;
  /** The ballot of the block before, whose hash is the certificate's `parent`. Null at level 1. */
  readonly previous: Ballot | null;
  readonly bundle: readonly Quorum[];
}

export type Verdict =
  | {
      readonly kind: "fork";
      readonly accused: readonly number[];
      readonly proofs: readonly Proof[];
    }
  | { readonly kind: "no-fork" }
  | { readonly kind: "refused"; readonly why: string };

/**
 * One node's way to justify its votes. What it holds stands for a disk: like the chain store, it
 * must be given again to a machine that restarts.
 */
export interface Scheme extends Notary {
  /** Shows it a well-formed message for as long as that is handled, and then undefined. */
  consider(message: Justified | undefined): void;
  justify(message: Message): Justified;
  decision(certificate: Quorum, previous: Ballot | null): Decision;
  /** Trusts neither decision. `bakers` are the committee of the first one's level. */
  detect(first: unknown, second: unknown, bakers: readonly number[]): Verdict;
}

/** The same message, with `change` made to each certificate in it. */
export function mapQuorums(message: Message, change: (quorum: Quorum) => Quorum): Message {
  const maybe = (quorum: Quorum | null): Quorum | null => quorum && change(quorum);
  const inBlock = (block: Block): Block => ({ ...block, certificate: change(block.certificate) });
  switch (message.kind) {
    case "propose": {
      const parentCertificate = maybe(message.parentCertificate);
      return { ...message, parentCertificate, preendorsements: maybe(message.preendorsements) };
    }
    case "vote":
      return { ...message, preendorsements: maybe(message.preendorsements) };
    case "preendorsements":
      return { ...message, endorsable: inBlock(message.endorsable) };
    case "chain": {
      const [base, blocks] = [maybe(message.base), message.blocks.map(inBlock)];
      return {
        ...message,
        base,
        blocks,
        endorsable: message.endorsable && inBlock(message.endorsable),
      };
    }
    case "pull":
      return message;
  }
}

export function quorumsIn(message: Message): Quorum[] {
  const found: Quorum[] = [];
  mapQuorums(message, (quorum) => {
    found.push(quorum);
    return quorum;
  });
  return found;
}

/** Its certificates, and the message itself if it is a vote. */
export function votesIn(message: Message): Quorum[] {
  const own = message.kind === "vote" ? [{ subject: message.subject, signatures: [message] }] : [];
  return [...own, ...quorumsIn(message)];
}
