import { type Message, proposalOf, rankOf } from "@quorate/protocols/granular";
import { send } from "@quorate/protocols/kit";
import { CALM, type Conditions } from "../../conditions.ts";
import type { Lie, Scenario, Staging } from "../../entrant.ts";
import { Hoard } from "./hoard.ts";
import { backed } from "./lies.ts";
import { FIRST, LAST, slowest, TRIANGLE } from "./networks.ts";
import { rowPlot } from "./row-plot.ts";

/** Shows its latest hidden lock to one node while the leader's proposal is on its way there. */
const racer: Lie<Message> = ({ allies }) => {
  const hoard = new Hoard(allies);
  return {
    buffered: 0,
    handle(input) {
      if (input.kind !== "message") return [];
      const { from, message } = input;
      hoard.hear(message);
      if (message.kind !== "propose" || message.proposal.signer !== from) return [];
      const { height, lockView } = message.proposal.subject;
      const lock = hoard.of("vote-1", height).at(-1) ?? null;
      if (rankOf(lock) <= lockView) return [];
      return [send((from + 1) % 3, { kind: "locked", height, lock })];
    },
  };
};

function hiddenLock(): Staging<Message> {
  const conditions: Conditions = {
    ...CALM,
    delayMs: [0, 100],
    stableAtMs: 1000,
    unstableDelayMs: 1000,
    faulty: { 3: "selective-release" },
  };
  return {
    conditions,
    scripts: { 3: racer },
    route({ from, to, message, sentAtMs }) {
      // The racer's message still comes first, and the echo of it comes after the proposal.
      if (from === 3) return 1;
      // Node 1 misses the first proposal, which leaves the first lock to be hidden.
      const isMissed = message.kind === "propose" && message.proposal.subject.view === 1;
      if (to === 1 && isMissed && sentAtMs < 1000) return 1000 - sentAtMs;
      return to === 3 ? 0 : 100;
    },
  };
}

/** Node 0 leads view 1, and gives each of the others its own value and the votes for it. */
function splitTriangle(conditions: Conditions): Staging<Message> {
  const script: Lie<Message> = ({ seat }) => ({
    buffered: 0,
    handle: ({ kind }) =>
      kind === "start"
        ? [1, 2].flatMap((to) => backed([seat], proposalOf(seat, 1, 1, null), to))
        : [],
  });
  return { conditions, scripts: { 0: script }, route: slowest(conditions) };
}

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  triangle: {
    about: "one of three nodes equivocates as leader, and the synchronous links expose it",
    stage: () => splitTriangle(TRIANGLE),
  },
  "slow-link": {
    about: "the same, but the link between the two correct nodes is slow, so they fork",
    breaks: "agreement",
    stage: () =>
      splitTriangle({
        ...TRIANGLE,
        synchronousLinks: TRIANGLE.synchronousLinks.filter((link) => link.includes(0)),
      }),
  },
  "hidden-lock": {
    about: "in every view, a hidden lock reaches one node just before the proposal does",
    flaw: { rule: "rank-check", breaks: "progress" },
    stage: hiddenLock,
  },
  "locked-relays": {
    about: "a leader equivocates to two nodes, and those between them have a higher lock",
    flaw: { rule: "echo", breaks: "agreement" },
    stage: () => rowPlot({ offers: { 2: { [FIRST]: "new", [LAST]: "new" } }, locksRelays: true }),
  },
  "different-locks": {
    about: "a leader proposes two values, one with a lock and one without",
    flaw: { rule: "conflict-pattern", breaks: "agreement" },
    stage: () => rowPlot({ offers: { 2: { [FIRST]: "old", [LAST]: "new" } } }),
  },
  "stale-lock": {
    about: "after a hidden commit, a leader proposes another value with an older lock",
    flaw: { rule: "precedence", breaks: "agreement" },
    stage: () => rowPlot({ offers: { 2: { [FIRST]: "new" }, 3: { [FIRST]: "old" } } }),
  },
  "distant-lock": {
    about: "after a hidden commit, the only lock on it is three links from the next voter",
    flaw: { rule: "view-change-wait", breaks: "agreement" },
    stage: () => rowPlot({ offers: { 2: { [FIRST]: "new" }, 3: { [LAST]: "new" } } }),
  },
  "echo-storm": {
    about: "a silent leader causes a view change, in which nodes tell each other their locks",
    flaw: { rule: "locked-echo", breaks: "bounded-echo" },
    stage: () => ({ conditions: { ...CALM, faulty: { 0: "silence" } } }),
  },
};
