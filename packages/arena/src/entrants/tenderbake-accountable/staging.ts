import type { Justified } from "@quorate/protocols/tenderbake-accountable";
import { CALM } from "../../conditions.ts";
import type { Staging } from "../../entrant.ts";
import { silence } from "../../lies/common.ts";
import type { BakingConditions } from "../tenderbake/settings.ts";
import { Coalition } from "./coalition.ts";
import { endOf, PHASE_MS, type Plot } from "./plot.ts";

export function staged(plot: Plot): Staging<Justified> {
  const { bakers, observers = 0, faulty, acts, crashes = [] } = plot;
  const stableAtMs = endOf(Math.max(...acts.map(({ round }) => round)) + 1);
  const conditions: BakingConditions = {
    ...CALM,
    validators: bakers.length + observers,
    stableAtMs,
    crashes,
    faulty: Object.fromEntries(faulty.map((node) => [node, "coalition"])),
    baking: {
      firstPhaseMs: PHASE_MS,
      growthMs: 0,
      pullEveryMs: stableAtMs,
      committeeSize: bakers.length,
      committees: [bakers],
      checksInvariants: false,
    },
  };
  const [leader] = faulty;
  return {
    conditions,
    forks: true,
    deadlineMs: stableAtMs,
    scripts: Object.fromEntries(
      faulty.map((node) => [
        node,
        node === leader ? (means) => new Coalition(means, plot) : silence<Justified>,
      ]),
    ),
    route: ({ from, to }) => (from === leader || to === leader ? PHASE_MS / 4 : "lost"),
  };
}
