// What the scenarios share. Node 0 proposes first, and a phase of round r lasts r seconds, so
// the rounds of level 1 end at 3, 9, 18 and 30 seconds.
import { send } from "@quorate/protocols/kit";
import type { Message } from "@quorate/protocols/tenderbake";
import { CALM } from "../../conditions.ts";
import type { Lie, Packet, Staging } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import type { BakingConditions } from "./settings.ts";

export function slowly(changes: Partial<BakingConditions>): BakingConditions {
  const baking = { firstPhaseMs: 1000, growthMs: 1000, pullEveryMs: 60_000, ...changes.baking };
  return { ...CALM, heights: 1, ...changes, baking };
}

export function typeOf(message: Message): string {
  return message.kind === "vote" ? message.subject.type : message.kind;
}

/** Before stability, every packet but these is lost. */
export function lossy(
  conditions: BakingConditions,
  arrives: (packet: Packet<Message>, type: string) => boolean,
): Staging<Message> {
  return {
    conditions,
    route(packet) {
      if (packet.sentAtMs >= conditions.stableAtMs) return undefined;
      return arrives(packet, typeOf(packet.message)) ? 50 : "lost";
    },
  };
}

/** Proposals arrive, and preendorsements at one node only. So it alone locks, and nobody hears. */
export function locksAlone(node: number, { to }: Packet<Message>, type: string): boolean {
  return type === "propose" || (type === "preendorse" && to === node);
}

export function silentFrom(fromMs: number): Lie<Message> {
  return (means) =>
    twisted(means, means.correct(), (message, to, nowMs) =>
      nowMs < fromMs ? [send(to, message)] : [],
    );
}
