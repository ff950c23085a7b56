import type { Message } from "@quorate/protocols/lockstep";
import { CALM, type Conditions } from "../../conditions.ts";
import type { Lie, Scenario, Staging } from "../../entrant.ts";
import { divider, racer, splitter, starver, withholder } from "./scripts.ts";

/** A synchronous network, in which the faulty node's links are the quickest. */
function scripted(script: Lie<Message>, changes: Partial<Conditions> = {}): Staging<Message> {
  return {
    conditions: { ...CALM, faulty: { 0: "selective-release" }, ...changes },
    scripts: { 0: script },
    route: ({ from, to }) => CALM.delayMs[from === 0 || to === 0 ? 0 : 1],
  };
}

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "one-stage": {
    about: "why two stages: a leader withholds its vote until another block is confirmed",
    flaw: { rule: "one-stage", breaks: "agreement" },
    stage: () => scripted(withholder([], "stage-1")),
  },
  "no-lock": {
    about: "why locks: a leader withholds its second vote until another block is confirmed",
    flaw: { rule: "no-lock", breaks: "agreement" },
    stage: () => scripted(withholder(["stage-1"], "stage-2")),
  },
  "a-third-faulty": {
    about: "one of three nodes equivocates: exactly a third is too many, so the others fork",
    breaks: "agreement",
    stage: () => scripted(divider, { validators: 3, faulty: { 0: "equivocation" } }),
  },
  "split-heights": {
    about: "one node is shown a hidden commit, and the others catch up a round later",
    stage: () => scripted(splitter),
  },
  "hidden-certificate": {
    about: "a hidden certificate reaches one node just before the proposal does",
    stage: () => scripted(racer),
  },
  "starved-leader": {
    about: "the chain grows, but the leader after a faulty one never gets its own block in",
    stage: () => scripted(starver, { heights: 30 }),
  },
};
