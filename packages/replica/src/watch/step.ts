import { type Proposer, RoundStep } from "@quorate/proto/chain";
import { formatBlockId, type Proposal } from "@quorate/types";
import type { Height } from "../height/height.ts";

/** The round's proposal, once its whole block has come. */
export function completeProposal({ proposals, slots, round }: Height): Proposal | undefined {
  const proposal = proposals.get(round);
  return proposal && slots.get(formatBlockId(proposal.blockId))?.verdict ? proposal : undefined;
}

/** What a quorum has prevoted in the round, if anything. */
export function polkaOf({ core: { votes }, round }: Height): "block" | "nil" | undefined {
  if (votes.quorums("prevote").some((quorum) => quorum.round === round)) return "block";
  return votes.hasQuorumFor("prevote", round, null) ? "nil" : undefined;
}

export function proposerOf({ proposers, chain, round }: Height): Proposer {
  const { address } = proposers.of(round);
  return { address, index: chain.validators.indexOf(address) ?? -1 };
}

/** A node without a vote takes no steps, so it shows where its messages would put a validator. */
function followedStep(height: Height): RoundStep {
  const { core, round, busySinceMs } = height;
  if (polkaOf(height) || core.votes.hasQuorumForAnything("precommit", round)) {
    return RoundStep.PRECOMMIT;
  }
  if (completeProposal(height) || core.votes.hasQuorumForAnything("prevote", round)) {
    return RoundStep.PREVOTE;
  }
  return busySinceMs === undefined ? RoundStep.NEW_HEIGHT : RoundStep.PROPOSE;
}

/** Like CometBFT, it stays at the precommit step while it waits for more precommits. */
export function stepOf(height: Height): RoundStep {
  const { phase, state, votes } = height.core;
  if (phase === "ended") return RoundStep.COMMIT;
  if (phase === "waiting")
    return height.ownPower > 0n ? RoundStep.NEW_HEIGHT : followedStep(height);
  if (state.step === "propose") return RoundStep.PROPOSE;
  if (state.step === "precommit") return RoundStep.PRECOMMIT;
  const waits = votes.hasQuorumForAnything("prevote", state.round);
  return waits ? RoundStep.PREVOTE_WAIT : RoundStep.PREVOTE;
}
