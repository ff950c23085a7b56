import type { Random } from "@quorate/simulator/time";
import type { Conditions } from "./conditions.ts";
import type { Packet } from "./entrant.ts";

export function delayOf(
  packet: Packet<unknown>,
  conditions: Conditions,
  random: Random,
): number | "lost" {
  const { from, to, sentAtMs } = packet;
  const { delayMs, stableAtMs, unstableDelayMs, loss, partitions, synchronousLinks } = conditions;
  const usualMs = random.between(...delayMs);
  if (sentAtMs >= stableAtMs) return usualMs;
  if (synchronousLinks.some((link) => link.includes(from) && link.includes(to))) return usualMs;
  if (random.chance(loss)) return "lost";
  const heldUntilMs = partitions
    .filter(
      ({ fromMs, nodes }) => fromMs <= sentAtMs && nodes.includes(from) !== nodes.includes(to),
    )
    .reduce((latestMs, { toMs }) => Math.max(latestMs, toMs), sentAtMs);
  const lateMs = random.chance(0.3) ? random.between(0, unstableDelayMs) : 0;
  return Math.min(heldUntilMs + lateMs, stableAtMs) + usualMs - sentAtMs;
}
