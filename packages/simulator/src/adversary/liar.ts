import type { Lie } from "../plan.ts";
import { falseFork } from "./fork-lies.ts";
import { flood, forge, replay, withholdParts } from "./network-lies.ts";
import { equivocateProposals, falseValidRound, invalidBlocks } from "./proposer-lies.ts";
import { falseSync } from "./sync-lies.ts";
import type { Means, Twist } from "./twist.ts";
import { equivocateVotes, falseTime, forgetLocks, selectiveQuorum } from "./voter-lies.ts";

/** Silence and twins are a matter of which nodes run, so they twist nothing. */
const TWISTS: Readonly<Record<Lie, ((means: Means) => Twist) | undefined>> = {
  silent: undefined,
  twins: undefined,
  "equivocate-proposals": equivocateProposals,
  "equivocate-votes": equivocateVotes,
  "forget-locks": forgetLocks,
  "false-valid-round": falseValidRound,
  "invalid-blocks": invalidBlocks,
  "withhold-parts": withholdParts,
  "selective-quorum": selectiveQuorum,
  "false-time": falseTime,
  flood,
  replay,
  forge,
  "false-sync": falseSync,
  "false-fork": falseFork,
};

/** All of one node's lies, each applied to what the one before it gives. */
export function liar(lies: readonly Lie[], means: Means): Twist {
  const twists = lies.flatMap((lie) => TWISTS[lie]?.(means) ?? []);
  return (packet, to) =>
    twists.reduce((packets, twist) => packets.flatMap((each) => twist(each, to)), [packet]);
}
