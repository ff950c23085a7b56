import { type Effect, hashOf, type Seat, type Signed, timer } from "../kit/index.ts";
import type { MessageBuffer } from "./buffer.ts";
import { Chain, type Head } from "./chain.ts";
import { roundOf } from "./clock.ts";
import { type Notary, plainNotary } from "./committee.ts";
import type { Ballot, Block, Endorsable, Fitness, Message, Quorum } from "./messages.ts";
import type { Options } from "./options.ts";

/** The state of one level (section 6.1). */
export interface Instance {
  /** The last phase begun, counted from 1. None is begun twice, so nothing is signed twice. */
  readonly step: number;
  readonly lock: Ballot | null;
  /** Always on the current head. It has its payload, which a lock needs to be proposed again. */
  readonly endorsable: Endorsable | null;
}

/** Lines 72-76. */
export const FRESH: Instance = { step: 0, lock: null, endorsable: null };

const VERSION = 1;

/** Plain data. Outputs follow their save, so a restarted host reads any it missed from the store. */
export interface Saved extends Instance {
  readonly version: number;
  readonly head: Head | null;
}

/** The places where we depart from the paper. printed.ts has the paper's side of each. */
export interface Repairs {
  isFitter(first: Fitness, second: Fitness): boolean;
  keptOnHeadSwap(instance: Instance): Instance;
  newBuffer(): MessageBuffer;
  blockId(ballot: Ballot): string;
  /** The part of a well-formed message that is used. */
  heeded(message: Message, baker: Baker): Message | undefined;
}

/** A node's state, and the changes to it that the rules share. */
export class Baker {
  readonly chain: Chain;
  instance = FRESH;
  buffer: MessageBuffer;
  effects: Effect<Message>[] = [];
  nowMs = 0;
  /** The one phase timer that counts. */
  alarm = 0;
  readonly #notary: Notary;

  constructor(
    readonly seat: Seat,
    readonly options: Options,
    readonly repairs: Repairs,
  ) {
    this.#notary = options.notary ?? plainNotary(seat);
    this.chain = new Chain(seat, options, repairs.blockId, this.#notary);
    this.buffer = repairs.newBuffer();
  }

  get round(): number {
    return roundOf(this.instance.step);
  }

  get fitness(): Fitness {
    return {
      level: this.chain.level,
      endorsableRound: this.instance.endorsable?.certificate.subject.round ?? 0,
      headRound: this.chain.head?.certificate.subject.round ?? 0,
    };
  }

  update(change: Partial<Instance>): void {
    this.instance = { ...this.instance, ...change };
  }

  restore({ version, head, step, lock, endorsable }: Saved): void {
    if (version !== VERSION) {
      throw new Error(`the saved state has format ${version}, but only ${VERSION} can be read`);
    }
    if (head) this.chain.setHead(head);
    this.instance = { step, lock, endorsable };
  }

  save(): void {
    const state: Saved = { version: VERSION, head: this.chain.head, ...this.instance };
    this.effects.push({ kind: "save", state });
  }

  /** Saves first, so that a restart forgets neither the step nor the lock behind the signature. */
  sign(type: Ballot["type"], digest: string, grounds: Quorum | null = null): Signed<Ballot> {
    this.save();
    const { level, parent } = this.chain;
    const subject = { type, level, round: this.round, parent, digest };
    const signature = this.#notary.sign(subject, this.instance.lock, grounds);
    return { subject, signer: this.seat.index, signature };
  }

  wakeAt(atMs: number): void {
    this.effects.push(timer(atMs, `phase ${++this.alarm}`));
  }

  /** The certificate with its payload, if that is at hand. */
  withPayload(certificate: Quorum): Block | undefined {
    const { digest } = certificate.subject;
    const { endorsable } = this.instance;
    const holder =
      endorsable?.certificate.subject.digest === digest
        ? endorsable
        : this.buffer.proposals().find(({ subject }) => subject.digest === digest);
    return holder && { payload: holder.payload, certificate };
  }

  /** Lines 7-13, for a longer chain. */
  decide(block: Block): void {
    const { level, parent, digest } = block.certificate.subject;
    this.chain.append(block);
    this.#resume(FRESH);
    const entries = [{ id: hashOf(parent, digest), payload: block.payload }];
    this.effects.push({ kind: "output", keep: level - 1, entries });
  }

  /** Lines 7-13, for the head's value as certified in another round. */
  swapHead(certificate: Quorum, endorsable: Endorsable | null): void {
    this.chain.setHead({ certificate, startMs: (this.chain.head as Head).startMs });
    this.#resume(this.repairs.keptOnHeadSwap({ ...this.instance, endorsable }));
  }

  #resume(instance: Instance): void {
    this.instance = instance;
    this.buffer = this.repairs.newBuffer();
    this.save();
    // By a timer, so that the application has the output before it makes or checks a payload.
    this.wakeAt(this.nowMs);
  }
}
