import { equalBytes } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";
import { type Branch, checkSibling, compareBranches } from "@quorate/forks/recovery";
import type { RpcProvider } from "@quorate/light";
import {
  type Block,
  check,
  type Header,
  headerHash,
  InvalidDataError,
  type ValidatorSet,
  verifyCommit,
} from "@quorate/types";
import { blockOf } from "./gateway.ts";

export interface ServedBranch extends Branch {
  readonly gateway: RpcProvider;
}

function sameBlock(a: Header, b: Header): boolean {
  return equalBytes(headerHash(a), headerHash(b));
}

function blaming(gateway: RpcProvider, error: unknown): unknown {
  if (!(error instanceof InvalidDataError)) return error;
  return new InvalidDataError(`the branch of ${gateway.name}: ${error.message}`);
}

/** The tip is as yet only the gateway's word. */
async function branchOf(gateway: RpcProvider, fork: Fork, model?: Header): Promise<ServedBranch> {
  try {
    const latest = await gateway.latestHeight();
    check(latest >= fork.height, `it ends at height ${latest}, below the fork at ${fork.height}`);
    const { header: first } = await gateway.signedHeader(fork.height);
    checkSibling(first, model ?? first, fork);
    return { gateway, first, tip: (await gateway.signedHeader(latest)).header };
  } catch (error) {
    throw blaming(gateway, error);
  }
}

async function holds({ gateway, tip }: ServedBranch, header: Header): Promise<boolean> {
  if (tip.height <= header.height) return sameBlock(tip, header);
  return sameBlock((await gateway.signedHeader(header.height)).header, header);
}

/** Leaves out a gateway that lags behind another, so neither it nor the flags' order matters. */
export async function findBranches(
  gateways: readonly RpcProvider[],
  fork: Fork,
): Promise<ServedBranch[]> {
  const served: ServedBranch[] = [];
  for (const gateway of gateways) served.push(await branchOf(gateway, fork, served[0]?.first));
  const branches: ServedBranch[] = [];
  for (const branch of served.sort((a, b) => b.tip.height - a.tip.height)) {
    const longer = branches.filter(({ first }) => sameBlock(first, branch.first));
    const covered = await Promise.all(longer.map((each) => holds(each, branch.tip)));
    if (!covered.includes(true)) branches.push(branch);
  }
  return branches.sort(compareBranches);
}

/** Each block must follow the last, and be committed by the validators whom that one names. */
async function* blocksOfBranch(branch: ServedBranch, fork: Fork): AsyncGenerator<Block> {
  const { gateway, first, tip } = branch;
  let validators: ValidatorSet = fork.validators;
  let last: Header | undefined;
  for (let height = first.height; height <= tip.height; height++) {
    const { header, commit } = await gateway.signedHeader(height);
    const follows = last
      ? equalBytes(header.lastBlockId.hash, headerHash(last))
      : sameBlock(header, first);
    check(follows, `block ${height} does not follow the one before`);
    const named = last?.nextValidatorsHash ?? first.validatorsHash;
    if (!equalBytes(validators.hash, named)) validators = await gateway.validators(height);
    check(equalBytes(validators.hash, named), `the validators of height ${height} are wrong`);
    const blockId = { ...commit.blockId, hash: headerHash(header) };
    verifyCommit(commit, { chainId: fork.chainId, height, blockId, validators });
    yield await blockOf(gateway, { header, commit });
    last = header;
  }
  check(last !== undefined && sameBlock(last, tip), "its blocks do not lead to its tip");
}

export async function* blocksOf(
  branches: readonly ServedBranch[],
  fork: Fork,
): AsyncGenerator<Block> {
  for (const branch of branches) {
    try {
      yield* blocksOfBranch(branch, fork);
    } catch (error) {
      throw blaming(branch.gateway, error);
    }
  }
}
