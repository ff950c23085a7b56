// How the chain's data is put to the application.
import * as abci from "@quorate/proto/abci";
import {
  type Block,
  type Commit,
  type CommitSig,
  type Evidence,
  evidenceHeight,
  type Genesis,
  initialValidatorSet,
  PROTOCOL,
  paramsToProto,
  publicKeyToProto,
  timeToProto,
  type ValidatorSet,
} from "@quorate/types";

export const INFO_REQUEST: abci.RequestInfo = {
  version: PROTOCOL.cometbft,
  blockVersion: PROTOCOL.block,
  p2pVersion: PROTOCOL.p2p,
  abciVersion: PROTOCOL.abci,
};

export function initChainRequest(genesis: Genesis): abci.RequestInitChain {
  const { validators } = genesis;
  const inSetOrder = validators.length > 0 ? initialValidatorSet(validators).validators : [];
  return {
    time: timeToProto(genesis.time),
    chainId: genesis.chainId,
    consensusParams: paramsToProto(genesis.params),
    validators: inSetOrder.map(({ publicKey, power }) => {
      return { pubKey: publicKeyToProto(publicKey), power };
    }),
    appStateBytes: genesis.appState,
    initialHeight: genesis.initialHeight,
  };
}

export function extendedCommitInfo(
  commit: Commit,
  signers: ValidatorSet | undefined,
): abci.ExtendedCommitInfo {
  const votes = (signers?.validators ?? []).map(({ address, power }, index) => {
    const { flag, extension, extensionSignature } = commit.signatures[index] as CommitSig;
    const validator = { address, power };
    return { validator, blockIdFlag: flag, voteExtension: extension, extensionSignature };
  });
  return { round: commit.round, votes };
}

function commitInfo(commit: Commit, signers: ValidatorSet | undefined): abci.CommitInfo {
  const { round, votes } = extendedCommitInfo(commit, signers);
  return { round, votes: votes.map(({ validator, blockIdFlag }) => ({ validator, blockIdFlag })) };
}

export function misbehaviorOf(evidence: Evidence): abci.Misbehavior[] {
  const scene = {
    height: evidenceHeight(evidence),
    time: timeToProto(evidence.timestamp),
    totalVotingPower: evidence.totalPower,
  };
  if (evidence.kind === "duplicate-vote") {
    const validator = { address: evidence.voteA.validatorAddress, power: evidence.validatorPower };
    return [{ type: abci.MisbehaviorType.DUPLICATE_VOTE, validator, ...scene }];
  }
  const type = abci.MisbehaviorType.LIGHT_CLIENT_ATTACK;
  return evidence.guilty.map(({ address, power }) => ({
    type,
    validator: { address, power },
    ...scene,
  }));
}

type BlockRequest = Omit<abci.RequestFinalizeBlock, "decidedLastCommit">;

function blockRequest({ header, txs, evidence }: Block, hash: Uint8Array): BlockRequest {
  return {
    txs: [...txs],
    misbehavior: evidence.flatMap(misbehaviorOf),
    hash,
    height: header.height,
    time: timeToProto(header.time),
    nextValidatorsHash: header.nextValidatorsHash,
    proposerAddress: header.proposerAddress,
  };
}

/** For ProcessProposal, and for ExtendVote, which has the same fields. */
export function proposalRequest(
  block: Block,
  hash: Uint8Array,
  lastValidators: ValidatorSet | undefined,
): abci.RequestProcessProposal {
  const proposedLastCommit = commitInfo(block.lastCommit, lastValidators);
  return { ...blockRequest(block, hash), proposedLastCommit };
}

export function finalizeRequest(
  block: Block,
  hash: Uint8Array,
  lastValidators: ValidatorSet | undefined,
): abci.RequestFinalizeBlock {
  const decidedLastCommit = commitInfo(block.lastCommit, lastValidators);
  return { ...blockRequest(block, hash), decidedLastCommit };
}
