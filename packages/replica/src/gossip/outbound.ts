// Sends a peer what it lacks. Everything here may be called at any time, and sends nothing twice.
import type { Fork } from "@quorate/forks";
import type { Position } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";
import { commitToProto, proposalToProto, type Vote } from "@quorate/types";
import type { Height } from "../height/height.ts";
import { blockIdOf } from "../height/value.ts";
import type { VoteLog } from "../height/vote-log.ts";
import type { DecidedBlocks } from "./decided-blocks.ts";
import type { Peer } from "./peer.ts";
import { sendOffers, sendWanted } from "./serve-blocks.ts";
import { ROUNDS_AHEAD, type View } from "./view.ts";

/** In heights. Peers that are further behind still learn what they could sync from this node. */
const SYNCING_POSITION_EVERY = 256;

function sendCertificate(peer: Peer, name: string, votes: () => readonly Vote[]): void {
  if (peer.sent.has(name)) return;
  peer.sent.add(name);
  peer.backlog.add("certificate", votes());
}

/** For a peer that has decided the log's height, and can use only the precommits that pass `isUseful`. */
function sendLatePrecommits(peer: Peer, log: VoteLog, isUseful: (vote: Vote) => boolean): void {
  peer.backlog.add("votes", peer.takeNews(log, Number.POSITIVE_INFINITY).filter(isUseful));
}

/** A peer holds at most two votes of an equivocator, so it may have dropped one that a quorum needs. */
function sendDisputedQuorums(peer: Peer, { votes: log, core }: Height): void {
  if (!log.hasConflicts) return;
  for (const type of ["prevote", "precommit"] as const) {
    for (const { round, value } of core.votes.quorums(type)) {
      const name = `${type}/${round}/${value}`;
      if (peer.sent.has(name)) continue;
      const quorum = log.votesFor(type, round, blockIdOf(value));
      if (quorum.some((vote) => log.at(vote).length > 1)) sendCertificate(peer, name, () => quorum);
    }
  }
}

function sendMessages(peer: Peer, { round }: Position, height: Height): void {
  const lastRound = round + ROUNDS_AHEAD;
  const active = height.core.votes.highestActiveRound;
  if (active > lastRound) {
    sendCertificate(peer, `round/${active}`, () => height.votes.oneEachIn(active));
  }
  for (let near = round; near <= lastRound; near++) {
    const proposal = height.proposals.get(near);
    if (!proposal || peer.has.has(proposal)) continue;
    peer.has.add(proposal);
    peer.send({ $case: "proposal", value: proposalToProto(proposal) });
  }
  peer.backlog.add("votes", peer.takeNews(height.votes, lastRound));
  sendDisputedQuorums(peer, height);
}

function sendDecision(peer: Peer, height: number, decided: DecidedBlocks): void {
  peer.backlog.flush(peer);
  if (peer.sent.has("decision") || peer.link.congested(Channel.consensus)) return;
  const certificate = decided.certificate(height);
  sendCertificate(peer, "decision", () => certificate);
  peer.backlog.flush(peer);
  const offers = [{ blockId: certificate[0]?.blockId, pushed: false }];
  peer.send({ $case: "offers", value: { height, offers } });
}

/** A position asks for the height's votes and block, so a node that has them ready seldom says it. */
function sendPosition(
  peer: Peer,
  { chain: { height, lastHeight, lastBlockId }, round }: Height,
  { firstBlock, firstHeader }: DecidedBlocks,
  isSyncing: boolean,
): void {
  const { told } = peer;
  // Older headers are news too: a halted peer waits for them, and one on another branch asks for them.
  if (told?.height === height && told.round === round && told.firstHeader <= firstHeader) return;
  if (told && isSyncing && height < told.height + SYNCING_POSITION_EVERY) return;
  const parentHash = lastHeight > 0 ? lastBlockId.hash : undefined;
  peer.told = { height, round, firstBlock, firstHeader, parentHash };
  peer.send({ $case: "position", value: peer.told });
}

function sendFork(peer: Peer, { firstHeader }: Position, fork: Fork): void {
  // A peer that began at a snapshot can judge the fork once it has fetched the older headers.
  if (peer.toldFork === fork || firstHeader > fork.height) return;
  peer.toldFork = fork;
  const [first, second] = fork.commits.map(commitToProto);
  peer.send({ $case: "fork", value: { validatorsHash: fork.validators.hash, first, second } });
}

export function serve(
  peer: Peer,
  { current, last }: View,
  decided: DecidedBlocks,
  isSyncing: boolean,
  fork: Fork | undefined,
): void {
  sendPosition(peer, current, decided, isSyncing);
  const { position } = peer;
  if (!position) return;
  const { height } = position;
  const lead = height - current.chain.height;
  if (fork && height >= fork.height) {
    sendFork(peer, position, fork);
  } else if (peer.isOnOtherBranch) {
    return;
  } else if (lead === 0) {
    sendMessages(peer, position, current);
    if (last) sendLatePrecommits(peer, last.votes, last.fitsCommit);
    peer.backlog.flush(peer);
    sendOffers(peer, current);
    sendWanted(peer, height, (value) => current.slots.get(value));
  } else if (lead === 1) {
    sendLatePrecommits(peer, current.votes, ({ type }) => type === "precommit");
    peer.backlog.flush(peer);
  } else if (lead < 0 && height >= decided.firstBlock) {
    sendDecision(peer, height, decided);
    sendWanted(peer, height, (value) => decided.parts(height, value, peer));
  }
}
