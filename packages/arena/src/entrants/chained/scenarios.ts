import { type Message, type PoLC, proposerOf } from "@quorate/protocols/chained";
import { send } from "@quorate/protocols/kit";
import { CALM } from "../../conditions.ts";
import type { Lie, Scenario, Staging } from "../../entrant.ts";
import { Insider } from "./insider.ts";
import { A, B, C, LINK_MS, pass, plot, propose, show, voteFor, Z } from "./plot.ts";

/** C prevotes on b's fork, and is then asked to precommit the lower a. */
function acrossForks(forge?: (polc: PoLC) => PoLC): Staging<Message> {
  return plot([
    propose("a", { height: 4, on: 0, to: [A, B] }),
    propose("b", { height: 8, on: 7, to: [A, C] }),
    propose("commits a", { height: 12, on: 10, lockQC: "a", to: [B, C] }),
    show("commits a", B, forge),
    propose("c", { height: 16, on: 13, lockQC: "b", to: [A, C] }),
    propose("commits c", { height: 20, on: 19, lockQC: "c", to: [A, C] }),
    show("commits c", A),
  ]);
}

function allFlagged(polc: PoLC): PoLC {
  return { ...polc, ballots: polc.ballots.map((ballot) => ({ ...ballot, precommits: true })) };
}

/** A locks block 5 and then precommits its parent b, which so never enters its history of locks. */
function forgottenPrecommit(): Staging<Message> {
  return plot([
    propose("b", { height: 4, on: 0, to: [A, B, C] }),
    pass(5, B),
    voteFor(5),
    show("b", B),
    pass(6, A),
    propose("d", { height: 12, on: 11, to: [B, C] }),
    show("d", A),
    // Unvoted blocks make the last fork as long as the others, as Fig. 2 demands.
    propose("e1", { height: 4, on: 3, to: [] }),
    propose("e2", { height: 8, on: "e1", to: [] }),
    propose("e3", { height: 12, on: "e2", to: [] }),
    propose("e", { height: 16, on: "e3", to: [A, C] }),
    propose("commits e", { height: 20, on: 19, lockQC: "e", to: [A, C] }),
    voteFor(6),
    show("commits e", A),
  ]);
}

/** In each of its turns, Z hides its block from A, who is next, and its PoLC from all but C. */
const hiddenLock: Lie<Message> = ({ seat }) => {
  const insider = new Insider(seat, false);
  let proposedHeight = 0;
  return {
    buffered: 0,
    handle(input) {
      if (input.kind !== "message") return [];
      const { from, message } = input;
      const effects = insider.hear(from, message);
      const polc = message.kind === "vote" && insider.polcs.get(message.block);
      if (polc) effects.push(send(C, { kind: "polc", polc }));
      const { height, polcs } = insider;
      const lockQC = [...polcs.values()].find((each) => each.height === height - 1);
      if (!lockQC || height <= proposedHeight || proposerOf(height, seat.size) !== Z)
        return effects;
      proposedHeight = height;
      const block = insider.make(lockQC.block, height, lockQC);
      return [...effects, ...[B, C].map((to) => send<Message>(to, { kind: "proposal", block }))];
    },
  };
};

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "precommit-across-forks": {
    about: "a node is asked to precommit a block below one that it prevoted on another fork",
    flaw: { rule: "fork-check", breaks: "agreement" },
    stage: () => acrossForks(),
  },
  "forgotten-precommit": {
    about:
      "a higher PoLC on another fork reverts a lock to below a block that the node precommitted",
    flaw: { rule: "revert", breaks: "agreement" },
    stage: forgottenPrecommit,
  },
  "relabelled-prevote": {
    about: "an aggregator passes a prevote off as a precommit",
    flaw: { rule: "unsigned-type", breaks: "agreement" },
    stage: () => acrossForks(allFlagged),
  },
  "hidden-lock": {
    about: "in each of its turns, an aggregator shows its PoLC to one node only",
    flaw: { rule: "no-gossip", breaks: "progress" },
    stage: () => ({
      conditions: { ...CALM, faulty: { [Z]: "selective-release" } },
      scripts: { [Z]: hiddenLock },
      route: () => LINK_MS,
    }),
  },
  "long-partition": {
    about: "two nodes are cut off from the other two for 19 s, and one of them is silent",
    flaw: { rule: "local-timers", breaks: "progress" },
    stage: () => ({
      conditions: {
        ...CALM,
        stableAtMs: 20_000,
        partitions: [{ fromMs: 1000, toMs: 20_000, nodes: [Z, A] }],
        faulty: { [Z]: "silence" },
      },
    }),
  },
  "prevotes-on-two-forks": {
    about:
      "Appendix C: the highest PoLC is one that a node cannot precommit, and its vote is needed",
    flaw: { rule: "precommit-only", breaks: "progress" },
    stage: () =>
      plot([
        propose("w", { height: 4, on: 0, to: [A, B] }),
        propose("b", { height: 8, on: 7, to: [C] }),
        show("w", A),
      ]),
  },
};
