import { equalBytes, merkleRoot, NO_BYTES, utf8 } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import {
  type BlockId,
  type ConsensusParams,
  check,
  type Genesis,
  type Header,
  headerHash,
  MAX_CHAIN_ID_BYTES,
  paramsToProto,
  splitRevision,
  type ValidatorSet,
} from "@quorate/types";
import type { Proof } from "../audit/index.ts";

/** More than any operator would list gateways for. */
export const MAX_BRANCHES = 64;

/** One line of blocks, from the forked height on. */
export interface Branch {
  readonly first: Header;
  readonly tip: Header;
}

export interface Removed {
  readonly address: Uint8Array;
  /** At the forked height. */
  readonly power: bigint;
  readonly reason: "proven" | "unjustified";
}

/** What a plan is made from. */
export interface PlanFacts {
  readonly proof: Proof;
  readonly removesUnjustified: boolean;
  readonly branches: readonly Branch[];
  /** The set that the common state fixed for the height after the forked one. */
  readonly nextValidators: ValidatorSet;
  /** The common state's. Hashes cover only the block limits, so signers vouch for the rest. */
  readonly params: ConsensusParams;
  /** Names the file of the branches' transactions. */
  readonly transactions: { readonly hash: Uint8Array; readonly count: number };
}

/** Where the new chain begins. */
export interface Restart {
  readonly chainId: string;
  /** The forked height. */
  readonly height: number;
  readonly time: bigint;
  /** The last common block. Zero if the chain forked at its very first height. */
  readonly lastBlockId: BlockId;
  readonly appHash: Uint8Array;
  readonly appVersion: bigint;
  readonly validators: ValidatorSet;
}

export interface Plan extends PlanFacts {
  /** In the order of the forked height's set. */
  readonly removed: readonly Removed[];
  readonly restart: Restart;
}

/** `name-N` becomes `name-(N+1)`, and any other id gains `-1`. */
export function nextChainId(chainId: string): string {
  const [name, revision] = splitRevision(chainId);
  const next = `${name}-${revision + 1n}`;
  check(
    utf8(next).length <= MAX_CHAIN_ID_BYTES,
    `the next revision's chain id would be longer than ${MAX_CHAIN_ID_BYTES} bytes`,
  );
  return next;
}

export function removalOf(
  { removed }: Pick<Plan, "removed">,
  address: Uint8Array,
): Removed | undefined {
  return removed.find((each) => equalBytes(each.address, address));
}

/**
 * It has no `app_state`, as the application carries on from the last common block. `removedBefore`
 * is from the genesis of the chain that forked, if that was itself a recovery.
 */
export function genesisOf(plan: Plan, removedBefore: readonly Uint8Array[] = []): Genesis {
  const { restart, params } = plan;
  const { chainId, time, height: initialHeight, appHash } = restart;
  const validators = restart.validators.validators.map(({ publicKey, power }) => {
    return { publicKey, power, name: "" };
  });
  const recovery = {
    previousChainId: plan.proof.fork.chainId,
    appVersion: restart.appVersion,
    removed: [...removedBefore, ...plan.removed.map(({ address }) => address)],
  };
  const appState = NO_BYTES;
  return { chainId, time, initialHeight, params, validators, appHash, appState, recovery };
}

function hashOfList(items: readonly (Uint8Array | string | number | bigint)[]): Uint8Array {
  return merkleRoot(items.map((item) => (item instanceof Uint8Array ? item : utf8(`${item}`))));
}

/**
 * Covers all that the plan decides, but neither a file's layout nor which votes prove the verdict.
 * So operators who plan apart from the same branches reach the same hash.
 */
export function planHash(plan: Plan): Uint8Array {
  const { proof, restart, removed, branches, transactions } = plan;
  return hashOfList([
    proof.fork.chainId,
    proof.fork.validators.hash,
    restart.chainId,
    restart.height,
    restart.time,
    pb.BlockId.encode(restart.lastBlockId).finish(),
    restart.appHash,
    restart.appVersion,
    restart.validators.hash,
    pb.ConsensusParams.encode(paramsToProto(plan.params)).finish(),
    hashOfList(removed.flatMap(({ address, reason }) => [address, reason])),
    hashOfList(branches.flatMap(({ first, tip }) => [headerHash(first), headerHash(tip)])),
    transactions.hash,
    transactions.count,
  ]);
}
