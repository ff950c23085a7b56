import { hashOf, type Seat } from "../kit/index.ts";
import { type ChainStore, memoryStore } from "./chain-store.ts";
import { spanMs } from "./clock.ts";
import { Committee, type Notary } from "./committee.ts";
import { type Ballot, type Block, isSameValue, type Quorum } from "./messages.ts";
import type { Options } from "./options.ts";

export interface Head {
  readonly certificate: Quorum;
  /** When its level began, so that no restart has to add up the whole chain's rounds (remark 3). */
  readonly startMs: number;
}

/** The head of the chain, and what follows from it for the level being decided. */
export class Chain {
  head: Head | null = null;
  level = 1;
  parent: string;
  startMs: number;
  committee: Committee;
  #headCommittee: Committee | undefined;
  readonly #store: ChainStore;

  constructor(
    private readonly seat: Seat,
    private readonly options: Options,
    private readonly idOf: (ballot: Ballot) => string,
    private readonly notary: Notary,
  ) {
    this.#store = options.chain ?? memoryStore();
    this.parent = hashOf("genesis", options.genesisMs);
    this.startMs = options.genesisMs;
    this.committee = this.committeeAt(1);
  }

  blockAt(level: number): Block {
    const block = this.#store.get(level);
    if (!block) throw new Error(`the chain store has lost the block of level ${level}`);
    return block;
  }

  append(block: Block): void {
    this.#put(block, this.startMs);
  }

  /** Also undoes a swap that reached the store, but that a crash kept from being saved. */
  setHead({ certificate, startMs }: Head): void {
    this.#put({ payload: this.blockAt(certificate.subject.level).payload, certificate }, startMs);
  }

  /** Whether these endorsements are for the head's value, in whichever round. */
  certifiesHead(certificate: Quorum): boolean {
    if (!this.head || !isSameValue(certificate.subject, this.head.certificate.subject))
      return false;
    this.#headCommittee ??= this.committeeAt(this.level - 1);
    return this.#headCommittee.signed(certificate);
  }

  #put(block: Block, startMs: number): void {
    const { certificate } = block;
    const { level, round } = certificate.subject;
    this.#store.put(level, block);
    this.head = { certificate, startMs };
    this.parent = this.idOf(certificate.subject);
    this.startMs = startMs + spanMs(this.options.phaseMs, round);
    if (this.level === level + 1) return;
    this.#headCommittee = this.level === level ? this.committee : undefined;
    this.level = level + 1;
    this.committee = this.committeeAt(this.level);
  }

  /** Section 3.1. */
  committeeAt(level: number): Committee {
    const { seat, options } = this;
    const last = level - (options.committeeLag ?? 1);
    const decided = (at: number): string | undefined =>
      at >= 1 && at <= last ? this.blockAt(at).payload : undefined;
    const bakers = options.committee?.(level, decided) ?? [...Array(seat.size).keys()];
    return new Committee(seat, level, bakers, this.notary);
  }
}
