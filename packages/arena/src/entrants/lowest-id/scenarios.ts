import { broadcast, timer } from "@quorate/protocols/kit";
import { childOf, type Message, ROOT } from "@quorate/protocols/lowest-id";
import { CALM } from "../../conditions.ts";
import type { Lie, Scenario } from "../../entrant.ts";
import { equivocation } from "./lies.ts";

const REWRITE_AT_MS = 2050;

const lateRival: Lie<Message> = ({ seat }) => ({
  buffered: 0,
  handle({ kind }) {
    if (kind === "start") return [timer(REWRITE_AT_MS, "rewrite")];
    return kind === "timer" ? [broadcast({ kind: "block", block: childOf(seat, ROOT) })] : [];
  },
});

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "lowest-cut-off": {
    about:
      "node 0 is cut off for ten seconds, and then its short chain revokes the others' long one",
    stage: () => ({
      conditions: {
        ...CALM,
        stableAtMs: 10_000,
        partitions: [{ fromMs: 0, toMs: 10_000, nodes: [0] }],
      },
    }),
  },
  "one-correct": {
    about: "three of four nodes lie",
    stage: () => ({
      conditions: {
        ...CALM,
        stableAtMs: 5000,
        faulty: { 0: "selective-release", 1: "equivocation", 2: "twins" },
      },
    }),
  },
  race: {
    about: "Theorem 22: nobody lies, but each node appends faster than it hears from the others",
    flaw: { rule: "longest-chain", breaks: "progress" },
    stage: () => ({
      conditions: { ...CALM, heights: 20 },
      route: () => 2000,
      neverSettles: true,
      // Node 0's twenty turns, and the delay.
      deadlineMs: 20 * 400 + 2000,
    }),
  },
  "endless-equivocation": {
    about:
      "node 3 never stops equivocating: the tip is revoked again and again, but the prefix grows",
    stage: () => ({
      conditions: { ...CALM, heights: 50, faulty: { 3: "equivocation" } },
      scripts: { 3: equivocation },
      neverSettles: true,
      // The promise has no bound in time. Without the liar, this takes under 6 s.
      deadlineMs: 30_000,
    }),
  },
  "late-rewrite": {
    about:
      "node 0 lies after stability: its first block, a child of genesis, revokes the whole chain",
    breaks: "settling",
    stage: () => ({
      conditions: { ...CALM, heights: 50, faulty: { 0: "selective-release" } },
      scripts: { 0: lateRival },
    }),
  },
};
