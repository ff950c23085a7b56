// The paper's two forks, and those on which its scheme accuses a correct baker.
import type { Justified } from "@quorate/protocols/tenderbake-accountable";
import type { Scenario } from "../../entrant.ts";
import { lossy, slowly } from "../tenderbake/script.ts";
import type { Act, Plot } from "./plot.ts";
import { staged } from "./staging.ts";

/** Figures 2 and 3, which stand or fall together. */
export const PUBLISHED = "full-piggybacking";
const flaw = { rule: PUBLISHED, breaks: "accuracy" };

/** Appendix A. Node 2 is locked on A, and rightly preendorses B in round 3. */
function appendix(last: Partial<Act>): Plot {
  return {
    bakers: [0, 3, 4, 1, 2, 5, 6],
    faulty: [4, 5, 6],
    acts: [
      { round: 1, value: "A", preendorsers: [1, 2], endorsers: [1, 2], decider: 3 },
      { round: 2, value: "B", preendorsers: [0, 3] },
      { round: 3, value: "B", cites: 2, preendorsers: [0, 2], decider: 0, ...last },
    ],
  };
}

const LOCKS_ON_A: Act = { round: 1, value: "A", preendorsers: [0], endorsers: [0], decider: 1 };
const TURNS_TO_B = { value: "B", preendorsers: [0], endorsers: [0], decider: 0 } as const;

/** Node 0 preendorses A again in round 2, and round 3's quorum frees it. */
function repeatingA(second: Partial<Act>, last: Partial<Act>): Plot {
  return {
    bakers: [2, 0, 1, 3],
    faulty: [2, 3],
    acts: [
      LOCKS_ON_A,
      { round: 2, value: "A", preendorsers: [0], ...second },
      { round: 3, value: "B", preendorsers: [1] },
      { round: 4, cites: 3, ...TURNS_TO_B, ...last },
    ],
  };
}

export const PLOTS = {
  "same-round": {
    bakers: [2, 3, 0, 1],
    faulty: [2, 3],
    acts: [LOCKS_ON_A, { round: 1, value: "B", preendorsers: [1], endorsers: [1], decider: 0 }],
  },
  "flip-flop": appendix({ endorsers: [1, 2] }),
  "fully-byzantine": {
    bakers: [0, 1, 2, 3],
    observers: 1,
    faulty: [0, 1, 2],
    acts: [
      { round: 1, value: "A", preendorsers: [], decider: 3 },
      { round: 2, value: "B", preendorsers: [], decider: 4 },
    ],
  },
  "nested-justification": appendix({ endorsers: [1, 3] }),
  "stripped-justification": appendix({ endorsers: [1, 2], strips: true }),
  "same-value-relock": repeatingA({ endorsers: [0] }, { attaches: 2 }),
  "entry-filled-early": repeatingA({}, {}),
  "equal-round-unlock": {
    bakers: [2, 3, 0, 1],
    faulty: [2, 3],
    acts: [
      LOCKS_ON_A,
      { round: 1, value: "B", preendorsers: [1] },
      { round: 2, cites: 1, ...TURNS_TO_B },
    ],
  },
} satisfies Record<string, Plot>;

function told(
  name: keyof typeof PLOTS,
  about: string,
  more = {},
): Record<string, Scenario<Justified>> {
  return { [name]: { about, stage: () => staged(PLOTS[name]), ...more } };
}

export const STORIES: Readonly<Record<string, Scenario<Justified>>> = {
  ...told("same-round", "two of four endorse both values in round 1"),
  ...told("flip-flop", "the paper's scenario 1: two correct bakers endorse both sides of a fork"),
  ...told("fully-byzantine", "three of four certify two values with no correct vote"),
  ...told(
    "nested-justification",
    "the paper's scenario 2: the quorum that clears a baker is only inside another",
    { flaw },
  ),
  ...told("stripped-justification", "a block is passed on without its endorsers' justifications", {
    flaw,
  }),
  ...told(
    "same-value-relock",
    "a faulty endorser of the second value attaches a quorum for the first",
    { flaw },
  ),
  ...told("entry-filled-early", "a baker preendorses its locked value again before it is freed", {
    flaw,
  }),
  ...told("equal-round-unlock", "a baker is freed by a rival quorum of its lock's own round", {
    flaw,
  }),
  "decided-twice": {
    about: "nobody is faulty, and one value is decided in two rounds",
    flaw,
    stage: () =>
      lossy(slowly({ stableAtMs: 3000 }), ({ to }, type) => type !== "endorse" || to === 0),
  },
};
