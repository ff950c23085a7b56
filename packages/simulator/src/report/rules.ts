import type { RuleLine } from "@quorate/consensus";

/** What each line of Algorithm 1 in "The latest gossip on BFT consensus" does. */
export const RULE_SUMMARIES: Readonly<Record<RuleLine, string>> = {
  16: "propose the valid value again",
  18: "propose a new block",
  24: "prevote for a new proposal",
  26: "prevote nil on a new proposal",
  30: "prevote for a repeated proposal",
  32: "prevote nil on a repeated proposal",
  34: "any quorum of prevotes: start the timer",
  38: "lock a block and precommit it",
  42: "move the valid value, without locking",
  44: "a quorum of nil prevotes: precommit nil",
  47: "any quorum of precommits: start the timer",
  49: "decide",
  55: "skip to a later round",
  57: "propose timeout: prevote nil",
  61: "prevote timeout: precommit nil",
  65: "precommit timeout: start the next round",
};
