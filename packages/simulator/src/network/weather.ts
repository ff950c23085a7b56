import type { Plan } from "../plan.ts";
import type { Random } from "../random.ts";
import { Aim } from "./aim.ts";
import type { Packet } from "./packet.ts";

/** The longest that a message in order takes before the network is stable. */
export const MAX_UNSTABLE_DELAY_MS = 800;

/** One arrival of a packet. */
export interface Fate {
  readonly packet: Packet;
  readonly delayMs: number;
  /** False when it may pass, or be passed by, others on its channel. */
  readonly isOrdered: boolean;
}

/** Decides what becomes of each packet. */
export class Weather {
  isStable = false;
  readonly #aim: Aim | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly random: Random,
  ) {
    this.#aim = plan.mishaps.includes("aimed-delays") ? new Aim(plan, random) : undefined;
  }

  fatesOf(sent: Packet, to: number): Fate[] {
    const { plan, random } = this;
    const inOrder = (packet: Packet): Fate => ({
      packet,
      delayMs: this.#delayMs(),
      isOrdered: true,
    });
    if (this.isStable) return [inOrder(sent)];

    const { prompt, late } = this.#aim?.split(sent, to) ?? { prompt: sent };
    const fates = prompt ? [inOrder(prompt)] : [];
    if (late && random.chance(0.7)) fates.push(this.#astray(late, 16 * plan.timeoutMs.base));
    // A position out of order only gets its link closed, which would leave little else to happen.
    const isSpared = !prompt || (prompt.message?.$case === "position" && random.chance(0.9));
    if (isSpared || !plan.mishaps.includes("unruly-links") || random.chance(0.88)) return fates;

    const copies = random.pick([0, 1, 2]);
    const strays = Array.from({ length: copies }, () =>
      this.#astray(prompt, MAX_UNSTABLE_DELAY_MS),
    );
    return [...fates.slice(1), ...strays];
  }

  #astray(packet: Packet, maxDelayMs: number): Fate {
    return { packet, delayMs: this.random.between(1, maxDelayMs), isOrdered: false };
  }

  #delayMs(): number {
    const { plan, random } = this;
    const isDelayed = !this.isStable && plan.mishaps.includes("delays") && random.chance(0.1);
    return random.between(plan.delayMs.min, isDelayed ? MAX_UNSTABLE_DELAY_MS : plan.delayMs.max);
  }
}
