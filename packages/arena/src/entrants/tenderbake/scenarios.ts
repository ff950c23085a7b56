import { send } from "@quorate/protocols/kit";
import type { Message } from "@quorate/protocols/tenderbake";
import { CALM } from "../../conditions.ts";
import type { Lie, Scenario } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import { locksAlone, lossy, silentFrom, slowly, typeOf } from "./script.ts";

/** Lets nodes 0 and 1 lock in round 1, and node 0 alone decide. */
const favoursOne: Lie<Message> = (means) =>
  twisted(means, means.correct(), (message, to, nowMs) => {
    const isTold = typeOf(message) === "endorse" ? to === 0 : to <= 1;
    return isTold && nowMs < 3000 ? [send(to, message)] : [];
  });

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "silent-baker": {
    about: "one baker is silent, and the others decide at the end of round 1",
    stage: () => ({ conditions: slowly({ faulty: { 3: "silence" } }), deadlineMs: 3001 }),
  },
  relock: {
    about: "two bakers lock on different values, and the later lock wins in round 4",
    stage: () => ({
      ...lossy(slowly({ stableAtMs: 18_000, faulty: { 2: "silence" } }), (packet, type) =>
        locksAlone(packet.sentAtMs < 3000 ? 0 : 3, packet, type),
      ),
      scripts: { 2: silentFrom(9000) },
      deadlineMs: 30_001,
    }),
  },
  "hidden-lock": {
    about: "a lock that nobody knows of, and then a silent proposer, take all of f + 2 rounds",
    stage: () =>
      lossy(slowly({ stableAtMs: 3000, faulty: { 2: "silence" } }), (packet, type) =>
        locksAlone(0, packet, type),
      ),
  },
  "clock-moves-back": {
    about: "after endorsing, two bakers see their clocks go back, and one of them restarts",
    stage: () => {
      const clocks = [0, 1].map((node) => ({
        node,
        offsetMs: -2500,
        duringMs: [2500, 9000] as const,
      }));
      const crashes = [{ node: 0, fromMs: 2500, toMs: 2600 }];
      return { conditions: slowly({ stableAtMs: 9000, crashes, baking: { clocks } }) };
    },
  },
  "restart-with-locks": {
    about: "one baker decides and is cut off, and the others restart and must decide the same",
    stage: () => {
      const crashes = [1, 2, 3].map((node) => ({ node, fromMs: 2500, toMs: 2800 }));
      return lossy(slowly({ stableAtMs: 10_000, crashes }), ({ from, to, sentAtMs }, type) =>
        sentAtMs < 3000 ? type !== "endorse" || to === 0 : from !== 0 && to !== 0,
      );
    },
  },
  recovery: {
    about: "at stability one baker is a level behind, and another's clock was a second ahead",
    stage: () => {
      const clocks = [{ node: 0, offsetMs: 1000, duringMs: [3500, 7000] as const }];
      const conditions = slowly({
        stableAtMs: 7000,
        delayMs: [1000, 1000],
        faulty: { 2: "silence" },
        baking: { pullEveryMs: 5000, clocks },
      });
      const staging = lossy(conditions, ({ from, to }) => from !== 3 && to !== 3);
      return { ...staging, scripts: { 2: silentFrom(3000) } };
    },
  },
  "clock-far-ahead": {
    about: "a clock was far ahead until stability, so its baker sits out a round that it has begun",
    stage: () => {
      const clocks = [{ node: 0, offsetMs: 30_000, duringMs: [0, 500] as const }];
      const baking = { pullEveryMs: 5000, clocks };
      return { conditions: slowly({ stableAtMs: 500, faulty: { 2: "silence" }, baking }) };
    },
  },
  "decider-leaves": {
    about:
      "the only baker to decide leaves the committee, so only the periodic pull finds its block",
    stage: () => {
      const committees = [
        [3, 0, 1, 2],
        [1, 2, 4, 5],
      ];
      const baking = { committeeSize: 4, committees, pullEveryMs: 40_000 };
      return {
        conditions: slowly({ validators: 6, faulty: { 3: "selective-release" }, baking }),
        scripts: { 3: favoursOne },
      };
    },
  },
  "changing-committees": {
    about: "each level's four bakers are drawn from ten nodes by the block two levels before",
    stage: () => {
      const baking = { committeeSize: 4, committeeLag: 2 };
      return { conditions: { ...CALM, validators: 10, heights: 20, baking } };
    },
  },
  "long-absence": {
    about: "a node comes back over a hundred levels behind, and pulls the chain in batches",
    stage: () => {
      const crashes = [{ node: 4, fromMs: 1000, toMs: 60_000 }];
      const baking = { committeeSize: 4 };
      return { conditions: { ...CALM, validators: 5, stableAtMs: 60_000, crashes, baking } };
    },
  },
};
