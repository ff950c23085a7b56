import type { Effect, Input, Machine } from "@quorate/protocols/kit";
import type { Message } from "@quorate/protocols/tenderbake";
import type { Cancel, ServiceContext } from "@quorate/runtime";
import { Channel } from "@quorate/transport";
import type { Committee } from "./committee.ts";
import { Inbox } from "./inbox.ts";
import type { Peers } from "./peers.ts";
import type { BakerStore } from "./store.ts";
import { encodeMessage, messageDecoder } from "./wire.ts";

export interface DriverParts {
  readonly machine: Machine<Message>;
  readonly committee: Committee;
  readonly store: BakerStore;
  readonly peers: Pick<Peers, "bakers" | "send" | "ban">;
  nowMs(): number;
  /** The store has another durable level. */
  decided(): void;
}

/** Gives the machine one input at a time, and does nothing that it asks before the write is done. */
export class Driver {
  /** Whether the last levels came from a peer that has more. */
  isCatchingUp = false;
  readonly #inbox: Inbox;
  readonly #timers = new Set<Cancel>();
  readonly #decode: (bytes: Uint8Array) => Message | undefined;

  constructor(
    private readonly context: Pick<ServiceContext, "clock" | "fail">,
    private readonly parts: DriverParts,
  ) {
    this.#inbox = new Inbox(context);
    this.#decode = messageDecoder(parts.committee.keys.length);
  }

  start(): void {
    this.#add({ kind: "start", saved: this.parts.store.saved });
  }

  receive(from: number, bytes: Uint8Array): void {
    this.#inbox.offer(from, bytes, async (kept) => {
      const message = this.#decode(kept);
      if (message) await this.#handle({ kind: "message", from, message });
      else this.parts.peers.ban(from, "it sent a malformed or oversized message");
    });
  }

  async stop(): Promise<void> {
    await this.#inbox.close();
    for (const cancel of this.#timers) cancel();
  }

  #add(input: Input<Message>): void {
    this.#inbox.add(() => this.#handle(input));
  }

  async #handle(input: Input<Message>): Promise<void> {
    const { machine, store, nowMs, decided } = this.parts;
    const effects = machine.handle(input, nowMs());
    const save = effects.findLast((effect) => effect.kind === "save");
    if (save) store.save(save.state);
    await store.flush();
    for (const effect of effects) this.#carryOut(effect);
    if (!effects.some(({ kind }) => kind === "output")) return;
    const message = input.kind === "message" ? input.message : undefined;
    this.isCatchingUp = message?.kind === "chain" && message.hasMore;
    decided();
  }

  #carryOut(effect: Effect<Message>): void {
    if (effect.kind === "send") this.#send(effect.to, effect.message);
    if (effect.kind !== "timer") return;
    const cancel = this.context.clock.after(effect.atMs - this.parts.nowMs(), () => {
      this.#timers.delete(cancel);
      this.#add({ kind: "timer", name: effect.name });
    });
    this.#timers.add(cancel);
  }

  #send(to: number | "all", message: Message): void {
    const { peers, committee } = this.parts;
    const from = committee.index;
    const bytes = encodeMessage(message);
    for (const baker of to === "all" ? [from, ...peers.bakers] : [to]) {
      if (baker === from) this.#add({ kind: "message", from, message });
      else peers.send(baker, Channel.consensus, bytes);
    }
  }
}
