import type { Message } from "@quorate/protocols/zlb";
import { CALM } from "../../conditions.ts";
import type { Scenario } from "../../entrant.ts";
import { acrossRounds, hiddenRival } from "./scripts.ts";
import { fourOfSix, lateBlock, secondFork, tenSplit, withOffline } from "./stagings.ts";

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "shrinking-quorum": {
    about: "of four, one has crashed and one votes twice: the other two commit, with the proof",
    flaw: { rule: "fixed-quorum", breaks: "progress" },
    stage: () => ({ conditions: { ...CALM, faulty: { 2: "silence", 3: "double-voting" } } }),
  },
  "three-of-ten": {
    about: "three of ten sign for both sides of a partition, which is too few to fork",
    stage: () => ({ conditions: tenSplit(3) }),
  },
  "four-of-ten": {
    about: "four of ten fork the chain, and are replaced; their deposits pay for the double spend",
    stage: () => ({ conditions: tenSplit(4), forks: true }),
  },
  "one-survivor-offline": {
    about: "four of ten fork the chain, and five of the other six are enough to replace them",
    stage: () => withOffline([9]),
  },
  "two-survivors-offline": {
    about: "four of ten fork the chain, and two of the other six go offline, so recovery waits",
    breaks: "progress",
    stage: () => withOffline([4, 9]),
  },
  "late-block": {
    about: "the committee changes while one node is cut off, with blocks that only it has decided",
    stage: lateBlock,
  },
  amnesia: {
    about: "four of ten forget their locks and never sign twice: all halt, and nobody is accused",
    breaks: "progress",
    stage: () => acrossRounds(0),
  },
  "one-forgets": {
    about: "of four that fork, three sign twice and one forgets its lock: one proof too few",
    breaks: "progress",
    stage: () => acrossRounds(3),
  },
  "second-fork": {
    about: "the first newcomers fork the chain too, and are replaced in turn",
    stage: secondFork,
  },
  "four-of-six": {
    about: "four of six are proven liars while the other two cannot hear each other",
    flaw: { rule: "five-sixths", breaks: "progress" },
    stage: fourOfSix,
  },
  "hidden-rival": {
    about: "blocks are confirmed, and then a rival to their first ancestor comes out",
    flaw: { rule: "sorted-union", breaks: "confirmation" },
    stage: hiddenRival,
  },
};
