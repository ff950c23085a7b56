import type { State, VoteType } from "@quorate/consensus";
import type { BlockReply, PeerRound, RoundBlock, RoundStateReply } from "@quorate/proto/chain";
import type { Vote as VoteProto } from "@quorate/proto/types";
import type { Clock } from "@quorate/runtime";
import {
  formatBlockId,
  MILLISECOND,
  proposalToProto,
  timeToProto,
  type Vote,
  validatorSetToProto,
  voteToProto,
} from "@quorate/types";
import type { Peer } from "../gossip/peer.ts";
import type { View } from "../gossip/view.ts";
import type { Height } from "../height/height.ts";
import { blockIdOf } from "../height/value.ts";
import type { VoteLog } from "../height/vote-log.ts";
import { publicPeers } from "../site/chain-service.ts";
import { proposerOf, stepOf } from "./step.ts";

/** All that CometBFT shows of an extension. */
const FINGERPRINT_BYTES = 6;

function firstVotes(log: VoteLog, isWanted: (vote: Vote) => boolean): VoteProto[] {
  return log.all
    .filter((vote) => isWanted(vote) && log.at(vote)[0] === vote)
    .map((vote) => voteToProto({ ...vote, extension: vote.extension.slice(0, FINGERPRINT_BYTES) }));
}

function roundBlock({ slots }: Height, block: State["locked"]): RoundBlock | undefined {
  if (!block) return undefined;
  const id = blockIdOf(block.value);
  const slot = slots.get(block.value);
  const hasParts = Array.from({ length: id.parts.total }, (_, index) => Boolean(slot?.part(index)));
  return { id, round: block.round, hasParts, isWhole: Boolean(slot?.verdict) };
}

function wholeBlocks({ slots }: Height, blocks: readonly State["locked"][]): BlockReply[] {
  return [...new Set(blocks.flatMap((block) => block?.value ?? []))].flatMap((value) => {
    const sealed = slots.get(value)?.sealed;
    return sealed ? { blockId: sealed.id, block: sealed.bytes } : [];
  });
}

function peerRound({ link, position, has }: Peer, current: Height): PeerRound[] {
  const { height, round } = position ?? { height: 0, round: -1 };
  const isHere = height === current.chain.height;
  const validators = isHere ? current.chain.validators.validators : [];
  const held = (type: VoteType): boolean[] =>
    validators.map((_, validatorIndex) =>
      current.votes.at({ type, round, validatorIndex }).some((vote) => has.has(vote)),
    );
  const proposal = isHere ? current.proposals.get(round) : undefined;
  return publicPeers([link]).peers.map((peer) => ({
    peer,
    height,
    round,
    hasProposal: proposal !== undefined && has.has(proposal),
    prevotes: held("prevote"),
    precommits: held("precommit"),
  }));
}

/** A picture of the height in progress. It only reads. */
export function roundState(
  { current, last }: View,
  peers: Iterable<Peer>,
  clock: Clock,
  inFull: boolean,
): RoundStateReply {
  const { chain, core, round, busySinceMs } = current;
  const busyMs = busySinceMs === undefined ? 0 : Math.round(clock.elapsedMs() - busySinceMs);
  const { locked, valid } = core.state;
  const proposal = current.proposals.get(round);
  const [decided] = core.votes.quorums("precommit");
  const proposed = decided ?? (proposal && { round, value: formatBlockId(proposal.blockId) });
  return {
    height: chain.height,
    round,
    step: stepOf(current),
    startTime: timeToProto(clock.now() - BigInt(busyMs) * MILLISECOND),
    lastBlockTime: timeToProto(chain.lastTime),
    validators: validatorSetToProto(chain.validators),
    proposer: proposerOf(current),
    votes: firstVotes(current.votes, () => true),
    proposal: proposal && proposalToProto(proposal),
    proposed: roundBlock(current, proposed),
    locked: roundBlock(current, locked),
    valid: roundBlock(current, valid),
    commitRound: decided?.round ?? -1,
    hasPrecommitQuorum: core.votes.hasQuorumForAnything("precommit", round),
    blocks: inFull ? wholeBlocks(current, [proposed, locked, valid]) : [],
    lastValidators:
      inFull && chain.lastValidators ? validatorSetToProto(chain.lastValidators) : undefined,
    lastPrecommits: inFull && last ? firstVotes(last.votes, last.fitsCommit) : [],
    peers: inFull ? [...peers].flatMap((peer) => peerRound(peer, current)) : [],
  };
}
