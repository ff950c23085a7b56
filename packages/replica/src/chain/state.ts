import { addressOf, equalBytes, merkleRoot } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import {
  type BlockId,
  type ConsensusParams,
  check,
  followingValidatorSet,
  type Genesis,
  initialValidatorSet,
  maxDataBytes,
  mergeParams,
  publicKeyFromProto,
  type Recovery,
  resultsHash,
  updateParams,
  type ValidatorSet,
  type ValidatorUpdate,
  ZERO_BLOCK_ID,
} from "@quorate/types";
import type { SealedBlock } from "./sealed-block.ts";

/** The chain between two blocks: everything that the next one must agree with. */
export interface ChainState {
  readonly chainId: string;
  /** The height to decide next. */
  readonly height: number;
  /** Zero before the first block, whatever the initial height. */
  readonly lastHeight: number;
  readonly lastBlockId: BlockId;
  /** The genesis time, before the first block. */
  readonly lastTime: bigint;
  readonly lastValidators: ValidatorSet | undefined;
  readonly validators: ValidatorSet;
  readonly nextValidators: ValidatorSet;
  readonly params: ConsensusParams;
  readonly appVersion: bigint;
  readonly appHash: Uint8Array;
  readonly lastResultsHash: Uint8Array;
}

function readUpdates(
  updates: readonly abci.ValidatorUpdate[],
  params: ConsensusParams,
): ValidatorUpdate[] {
  return updates.map(({ pubKey, power }) => {
    const publicKey = publicKeyFromProto(pubKey);
    check(
      power === 0n || params.validator.pubKeyTypes.includes(publicKey.type),
      `validator.pub_key_types does not allow ${publicKey.type} keys`,
    );
    return { publicKey, power };
  });
}

/** Otherwise every proposal would be invalid, and the chain would stall with no word of why. */
function checkRoomForBlocks(params: ConsensusParams, validators: ValidatorSet): void {
  check(
    maxDataBytes(params, validators.size) > 0,
    `block.max_bytes leaves no room beside the header and ${validators.size} signatures`,
  );
}

/** The genesis, with whatever the application's InitChain overrides. */
export function genesisState(
  genesis: Genesis,
  response: abci.ResponseInitChain,
  appVersion: bigint,
): ChainState {
  const update = response.consensusParams;
  const params = update ? mergeParams(genesis.params, update) : genesis.params;
  const named = readUpdates(response.validators, params);
  const members = named.length > 0 ? named : genesis.validators;
  check(members.length > 0, "neither the genesis nor the application names a validator");
  const validators = initialValidatorSet(members);
  checkRoomForBlocks(params, validators);
  return {
    chainId: genesis.chainId,
    height: genesis.initialHeight,
    lastHeight: 0,
    lastBlockId: ZERO_BLOCK_ID,
    lastTime: genesis.time,
    lastValidators: undefined,
    validators,
    nextValidators: followingValidatorSet(validators, []),
    params,
    appVersion: update ? params.version.app : appVersion,
    appHash: response.appHash.length > 0 ? response.appHash : genesis.appHash,
    lastResultsHash: merkleRoot([]),
  };
}

/** A recovered chain's application has no say in its start. */
export function recoveredState(genesis: Genesis, { appVersion }: Recovery): ChainState {
  const unchanged = { consensusParams: undefined, validators: [], appHash: genesis.appHash };
  return genesisState(genesis, unchanged, appVersion);
}

/** The application still counts the validators that a recovery removed, and may update them. */
export function withoutRemoved(
  response: abci.ResponseFinalizeBlock,
  removed: Recovery["removed"],
): abci.ResponseFinalizeBlock {
  if (removed.length === 0) return response;
  const validatorUpdates = response.validatorUpdates.filter(({ pubKey }) => {
    const address = addressOf(publicKeyFromProto(pubKey));
    return !removed.some((other) => equalBytes(other, address));
  });
  return { ...response, validatorUpdates };
}

/** Parameter updates hold from the next height, and validator updates from the one after. */
export function stateAfter(
  state: ChainState,
  { block, id }: SealedBlock,
  response: abci.ResponseFinalizeBlock,
): ChainState {
  const { txResults, consensusParamUpdates: update } = response;
  check(
    txResults.length === block.txs.length,
    `${txResults.length} results for ${block.txs.length} transactions`,
  );
  const params = update ? updateParams(state.params, update, state.height) : state.params;
  const validatorUpdates = readUpdates(response.validatorUpdates, state.params);
  const nextValidators = followingValidatorSet(state.nextValidators, validatorUpdates);
  checkRoomForBlocks(params, state.validators);
  checkRoomForBlocks(params, nextValidators);
  return {
    chainId: state.chainId,
    height: state.height + 1,
    lastHeight: state.height,
    lastBlockId: id,
    lastTime: block.header.time,
    lastValidators: state.validators,
    validators: state.nextValidators,
    nextValidators,
    params,
    appVersion: update ? params.version.app : state.appVersion,
    appHash: response.appHash,
    lastResultsHash: resultsHash(txResults),
  };
}
