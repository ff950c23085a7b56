// Takes peers' messages. A stale or early one is dropped; one that no correct peer would send throws.
import { copyBytes, verifySignature } from "@quorate/crypto";
import { BlockPart, ConsensusMessage, type Offers, type Want } from "@quorate/proto/gossip";
import {
  blockIdFromProto,
  check,
  commitFromProto,
  decodeProto,
  formatBlockId,
  MAX_BLOCK_BYTES,
  MAX_VALIDATORS,
  maxBlockBytes,
  type Proposal,
  partCount,
  proposalFromProto,
  proposalSignBytes,
  required,
  txKey,
  voteFromProto,
  withFieldLimit,
} from "@quorate/types";
import type { Branches } from "../fork/branches.ts";
import type { Halt } from "../fork/halt.ts";
import type { Height } from "../height/height.ts";
import { copyBlockId } from "../height/vote-log.ts";
import { MAX_BLOCKS_PER_PEER, MAX_WANTED_TXS, type Peer } from "./peer.ts";
import { Rebuild } from "./rebuild.ts";
import type { RecentTxs } from "./recent-txs.ts";
import { ROUNDS_AHEAD } from "./view.ts";
import type { VoteIntake } from "./vote-intake.ts";

/** A vote has 17 fields, and the largest message is a certificate with a vote of each validator. */
export const CONSENSUS_MESSAGE = withFieldLimit(ConsensusMessage, 20 * MAX_VALIDATORS);
const BLOCK_PART = withFieldLimit(BlockPart, MAX_WANTED_TXS + 100);

function takeProposal(peer: Peer, proposal: Proposal, height: Height): void {
  const { round, blockId, signature } = proposal;
  const { chain } = height;
  if (proposal.height !== chain.height) return;
  const held = height.proposals.get(round);
  if (held) peer.has.add(held);
  if (held || round < height.round || round > height.round + ROUNDS_AHEAD) return;

  const maxParts = partCount(maxBlockBytes(chain.params));
  check(blockId.parts.total <= maxParts, "a proposal's block is above block.max_bytes");
  const { publicKey } = height.proposers.of(round);
  check(
    verifySignature(publicKey, proposalSignBytes(chain.chainId, proposal), signature),
    "a proposal is not signed by its round's proposer",
  );
  const kept = { ...proposal, blockId: copyBlockId(blockId), signature: copyBytes(signature) };
  peer.has.add(kept);
  height.addProposal(kept);
}

function takeOffers(peer: Peer, { height, offers }: Offers, current: Height): void {
  check(offers.length <= MAX_BLOCKS_PER_PEER, "the peer offers too many blocks");
  if (height !== current.chain.height) return;
  const blocks = offers.map(({ blockId, pushed }): [string, boolean] => {
    const value = formatBlockId(blockIdFromProto(blockId));
    // A push of a block that this node does not need yet will have been dropped when it does.
    const wasPushed = peer.offers?.blocks.get(value) === true;
    return [value, (pushed || wasPushed) && current.slots.has(value)];
  });
  peer.offers = { height, blocks: new Map(blocks) };
}

function takeWant(peer: Peer, { height, blockId, missing, sketch, txs }: Want): void {
  const most = txs ? MAX_WANTED_TXS : partCount(MAX_BLOCK_BYTES);
  check(missing.length <= most, `the peer wants too many ${txs ? "transactions" : "parts"}`);
  if (height !== peer.position?.height) return;
  const id = blockIdFromProto(blockId);
  check(
    txs === true || missing.every((index) => index < id.parts.total),
    "the peer wants a part beyond the last",
  );
  peer.want(formatBlockId(id), txs ? "txs" : sketch ? "sketch" : "parts", missing);
}

export interface Takers {
  readonly intake: VoteIntake;
  readonly branches: Branches;
  readonly halt: Halt;
}

/** What still counts on a halted node, or from a peer on another branch. */
const HEARD_DESPITE_FORK: readonly unknown[] = ["position", "fork", "want"];

export function takeConsensusMessage(
  peer: Peer,
  payload: Uint8Array,
  current: Height,
  { intake, branches, halt }: Takers,
): void {
  const { sum } = decodeProto(CONSENSUS_MESSAGE, payload, "a consensus message");
  if ((halt.fork || peer.isOnOtherBranch) && !HEARD_DESPITE_FORK.includes(sum?.$case)) return;
  // A kind that this release does not know may be a later release's.
  switch (sum?.$case) {
    case "position":
      peer.moveTo(sum.value);
      branches.compare(peer);
      break;
    case "fork": {
      const { validatorsHash, first, second } = sum.value;
      halt.take(validatorsHash, [commitFromProto(first), commitFromProto(second)]);
      break;
    }
    case "proposal":
      takeProposal(peer, proposalFromProto(sum.value), current);
      break;
    case "votes":
      for (const vote of sum.value.votes) intake.takeVote(peer, voteFromProto(vote));
      break;
    case "certificate":
      intake.takeCertificate(peer, sum.value.votes.map(voteFromProto), sum.value.more === true);
      break;
    case "offers":
      takeOffers(peer, sum.value, current);
      break;
    case "want":
      takeWant(peer, sum.value);
      break;
  }
}

export function takeBlockPart(
  peer: Peer,
  payload: Uint8Array,
  current: Height,
  recent: RecentTxs,
): void {
  const { height, blockId, part, sketch, txs } = decodeProto(BLOCK_PART, payload, "a block part");
  const slot = current.slots.get(formatBlockId(blockIdFromProto(blockId)));
  if (!slot || slot.verdict || height !== current.chain.height) return;
  if (sketch) peer.rebuild = new Rebuild(slot, sketch);
  else if (txs) recent.add(txs.txs.map(txKey), txs.txs);
  else current.addPart(slot, required(part, "block part"));
}
