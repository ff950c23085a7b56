import { equalBytes, toBase64, toHex } from "@quorate/crypto";
import {
  type PeerRound,
  type RoundBlock,
  type RoundStateReply,
  RoundStep,
} from "@quorate/proto/chain";
import { type Proposal, SignedMsgType, type Vote } from "@quorate/proto/types";
import { formatHostPort } from "@quorate/runtime";
import {
  blockIdFromProto,
  blockIdToJson,
  blockToJson,
  decodeBlock,
  formatTime,
  required,
  timeFromProto,
  type Validator,
  type ValidatorSet,
  validatorSetFromProto,
  validatorToJson,
  ZERO_TIME,
} from "@quorate/types";
import { bitsText, voteSetText } from "./vote-text.ts";

/** As in CometBFT, a round that has begun shows the next one's votes too. */
function roundsJson({ votes, round, step }: RoundStateReply, set: ValidatorSet): object[] {
  const length = round + (step === RoundStep.NEW_HEIGHT ? 1 : 2);
  const rounds = Array.from({ length }, (): Vote[] => []);
  for (const vote of votes) rounds[vote.round]?.push(vote);
  return rounds.map((own, round) => {
    const ofType = (type: SignedMsgType): Vote[] => own.filter((vote) => vote.type === type);
    const prevotes = voteSetText(ofType(SignedMsgType.PREVOTE), set);
    const precommits = voteSetText(ofType(SignedMsgType.PRECOMMIT), set);
    return {
      round,
      prevotes: prevotes.votes,
      prevotes_bit_array: prevotes.bitArray,
      precommits: precommits.votes,
      precommits_bit_array: precommits.bitArray,
    };
  });
}

function hashText(block: RoundBlock | undefined): string {
  return block?.isWhole ? toHex(blockIdFromProto(block.id).hash) : "";
}

export function consensusStateJson(state: RoundStateReply): object {
  const { address, index } = required(state.proposer, "the proposer");
  return {
    round_state: {
      "height/round/step": `${state.height}/${state.round}/${state.step}`,
      start_time: formatTime(timeFromProto(state.startTime)),
      proposal_block_hash: hashText(state.proposed),
      locked_block_hash: hashText(state.locked),
      valid_block_hash: hashText(state.valid),
      height_vote_set: roundsJson(state, validatorSetFromProto(state.validators)),
      proposer: { address: toHex(address), index },
    },
  };
}

function setJson(validators: readonly Validator[] = [], proposer?: Validator): object {
  return {
    validators: validators.map(validatorToJson),
    proposer: proposer ? validatorToJson(proposer) : null,
  };
}

function proposalJson(proposal: Proposal): object {
  return {
    Type: proposal.type,
    height: String(proposal.height),
    round: proposal.round,
    pol_round: proposal.validRound,
    block_id: blockIdToJson(blockIdFromProto(proposal.blockId)),
    timestamp: formatTime(timeFromProto(proposal.timestamp)),
    signature: toBase64(proposal.signature),
  };
}

function bitsOrNull(bits: readonly boolean[]): string | null {
  return bits.length > 0 ? bitsText(bits) : null;
}

/** A peer tells only its height and round, so the fields for all else are empty. */
function peerJson({ peer, height, round, hasProposal, prevotes, precommits }: PeerRound): object {
  const port = Number(/:(\d{1,5})$/.exec(peer?.node?.listenAddress ?? "")?.[1] ?? 0);
  return {
    node_address: `${peer?.node?.id}@${formatHostPort({ host: peer?.remoteHost ?? "", port })}`,
    peer_state: {
      round_state: {
        height: String(height),
        round,
        step: RoundStep.UNKNOWN_STEP,
        start_time: formatTime(ZERO_TIME),
        proposal: hasProposal,
        proposal_block_part_set_header: blockIdToJson().parts,
        proposal_block_parts: null,
        proposal_pol_round: -1,
        proposal_pol: null,
        prevotes: bitsOrNull(prevotes),
        precommits: bitsOrNull(precommits),
        last_commit_round: -1,
        last_commit: null,
        catchup_commit_round: -1,
        catchup_commit: null,
      },
      stats: { votes: "0", block_parts: "0" },
    },
  };
}

export function dumpJson(state: RoundStateReply): object {
  const set = validatorSetFromProto(state.validators);
  const lastSet = state.lastValidators && validatorSetFromProto(state.lastValidators);
  const lastCommit = lastSet && voteSetText(state.lastPrecommits, lastSet);
  const blocks = state.blocks.map(({ blockId, block }) => ({
    hash: blockIdFromProto(blockId).hash,
    json: blockToJson(decodeBlock(block)),
  }));
  function blockFields(name: string, block: RoundBlock | undefined): object {
    const whole =
      block && blocks.find(({ hash }) => equalBytes(hash, blockIdFromProto(block.id).hash));
    const parts = block && {
      "count/total": `${block.hasParts.filter(Boolean).length}/${block.hasParts.length}`,
      parts_bit_array: bitsText(block.hasParts),
    };
    return { [`${name}_block`]: whole?.json ?? null, [`${name}_block_parts`]: parts ?? null };
  }
  return {
    round_state: {
      height: String(state.height),
      round: state.round,
      step: state.step,
      start_time: formatTime(timeFromProto(state.startTime)),
      commit_time: formatTime(lastSet ? timeFromProto(state.lastBlockTime) : ZERO_TIME),
      validators: setJson(set.validators, set.validators[state.proposer?.index ?? -1]),
      proposal: state.proposal ? proposalJson(state.proposal) : null,
      ...blockFields("proposal", state.proposed),
      locked_round: state.locked?.round ?? -1,
      ...blockFields("locked", state.locked),
      valid_round: state.valid?.round ?? -1,
      ...blockFields("valid", state.valid),
      votes: roundsJson(state, set),
      commit_round: state.commitRound,
      last_commit: lastCommit
        ? { votes: lastCommit.votes, votes_bit_array: lastCommit.bitArray, peer_maj_23s: {} }
        : null,
      last_validators: setJson(lastSet?.validators, lastSet?.proposer),
      triggered_timeout_precommit: state.hasPrecommitQuorum && state.commitRound < 0,
    },
    peers: state.peers.map(peerJson),
  };
}
