import type { Message } from "@quorate/protocols/rounds";
import type { Scenario } from "../../entrant.ts";
import { falseProof, missingProposal } from "./forks.ts";
import { earlyPrevotes, hiddenPolkas, loneExit, splitLocks } from "./stalls.ts";

/** Both `tendermint` and `polc` withstand each of these. */
export const ATTACKS = {
  "missing-proposal": {
    about: "one node commits alone, and the next round has no proposal",
    stage: missingProposal,
  },
  "false-proof": {
    about: "one node commits alone, and a faulty proposer claims a polka that never was",
    stage: falseProof,
  },
  "hidden-polkas": {
    about: "a faulty node completes polkas for two nodes in turn, on a stable network",
    stage: hiddenPolkas,
  },
  "early-prevotes": {
    about: "each round's prevotes reach one node before its proposal does, on a stable network",
    stage: earlyPrevotes,
  },
  "split-locks": {
    about: "two nodes lock different blocks, and the faulty node falls silent",
    stage: splitLocks,
  },
  "lone-exit": {
    about: "a faulty node helps one node out of a round, and falls silent",
    stage: loneExit,
  },
} satisfies Record<string, Scenario<Message>>;
