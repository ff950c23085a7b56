import { Forger } from "./adversary/forger.ts";
import { liar } from "./adversary/liar.ts";
import { Library } from "./adversary/library.ts";
import type { Twist } from "./adversary/twist.ts";
import type { Referee } from "./check/referee.ts";
import type { End } from "./network/end.ts";
import type { NetworkObserver } from "./network/network.ts";
import type { Packet } from "./network/packet.ts";
import { isCorrect, type Plan } from "./plan.ts";
import type { Random } from "./random.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Trace } from "./trace.ts";

export interface TapParties {
  readonly plan: Plan;
  readonly scheduler: Scheduler;
  readonly random: Random;
  readonly referee: Referee;
  readonly trace: Trace;
  transmit(end: End, packet: Packet): void;
}

/** Shows all traffic to the referee, the trace and the adversaries, and lets liars twist their own. */
export class Tap implements NetworkObserver {
  readonly #library: Library | undefined;
  readonly #twists: readonly (Twist | undefined)[];
  readonly #positions: string[] = [];

  constructor(private readonly parties: TapParties) {
    const { plan, random, referee } = parties;
    const library = new Library();
    this.#library = plan.nodes.every(isCorrect) ? undefined : library;
    this.#twists = plan.nodes.map(({ lies, validator }) => {
      if (lies.length === 0 || validator === undefined) return undefined;
      const forger = new Forger(validator, plan, referee);
      return liar(lies, { plan, random, forger, library, ballots: referee.ballots });
    });
  }

  sending(end: End, packet: Packet): boolean {
    const { scheduler, referee, transmit } = this.parties;
    referee.sending(end, packet);
    this.#library?.observe(packet);
    this.#noteRound(end.from, packet);
    const twist = this.#twists[end.from];
    if (!twist) return true;
    // A moment later, when the parts that follow a proposal are in the library too.
    scheduler.after(0, () => {
      for (const twisted of twist(packet, end.to)) {
        if (twisted.message?.$case === "proposal") this.#library?.observe(twisted);
        transmit(end, twisted);
      }
    });
    return false;
  }

  delivering(end: End, packet: Packet): void {
    const { scheduler, referee, trace } = this.parties;
    referee.delivering(end, packet);
    trace.delivered(scheduler.nowMs, end.from, end.to, packet.payload);
  }

  banned(by: End, reason: string): void {
    this.parties.referee.banned(by, reason);
  }

  #noteRound(place: number, { message }: Packet): void {
    if (message?.$case !== "position") return;
    const { height, round } = message.value;
    if (this.#positions[place] === `${height}/${round}`) return;
    this.#positions[place] = `${height}/${round}`;
    this.parties.trace.note({
      atMs: this.parties.scheduler.nowMs,
      place,
      kind: "round",
      height,
      round,
    });
  }
}
