import { compareBytes, equalBytes, HASH_BYTES, toHex } from "@quorate/crypto";
import {
  check,
  checkHeader,
  checkLength,
  equalBlockIds,
  type Header,
  headerHash,
  paramsHash,
  SECOND,
  ValidatorSet,
} from "@quorate/types";
import { type Proof, verifyProof } from "../audit/index.ts";
import type { Fork } from "../fork.ts";
import { naming } from "../naming.ts";
import {
  type Branch,
  nextChainId,
  type Plan,
  type PlanFacts,
  type Removed,
  type Restart,
  removalOf,
} from "./plan.ts";
import { type Threshold, thresholdOf } from "./threshold.ts";

/** What a header says of the state that its block builds on. */
const STATE_HASHES = {
  appHash: "application hash",
  nextValidatorsHash: "next validators",
  consensusHash: "parameters",
  lastResultsHash: "last results",
} as const;

export function compareBranches(a: Branch, b: Branch): number {
  const byFirst = compareBytes(headerHash(a.first), headerHash(b.first));
  return byFirst || compareBytes(headerHash(a.tip), headerHash(b.tip));
}

/** Throws unless the header is of the forked height, and builds on the same state as `model`. */
export function checkSibling(header: Header, model: Header, fork: Fork): void {
  checkHeader(header);
  check(header.chainId === fork.chainId, "it is of another chain than the proof");
  check(header.height === fork.height, `it begins at height ${header.height}, not ${fork.height}`);
  check(
    equalBlockIds(header.lastBlockId, model.lastBlockId),
    `the blocks at height ${fork.height} have different parents, so the chain forked earlier; ` +
      "audit the first height that differs",
  );
  check(
    equalBytes(header.validatorsHash, fork.validators.hash),
    "its validators are not the proof's",
  );
  const differ = `the blocks at height ${fork.height} have one parent, but differ in their`;
  for (const key of Object.keys(STATE_HASHES) as (keyof typeof STATE_HASHES)[]) {
    check(equalBytes(header[key], model[key]), `${differ} ${STATE_HASHES[key]}`);
  }
  check(header.version.app === model.version.app, `${differ} application version`);
}

/** The proof's commits whose blocks begin no branch. */
export function missingBlocks({ commits }: Fork, firsts: readonly Header[]): Uint8Array[] {
  const known = firsts.map(headerHash);
  const hashes = commits.map(({ blockId }) => blockId.hash);
  return hashes.filter((hash) => !known.some((each) => equalBytes(each, hash)));
}

/** Gives a header that one of the proof's commits vouches for, as far as all branches agree. */
function checkBranches(branches: readonly Branch[], fork: Fork): Header {
  const firsts = branches.map(({ first }) => first);
  const [model] = firsts;
  check(
    model !== undefined && missingBlocks(fork, firsts).length < 2,
    "no branch begins with a block that the proof's commits are for",
  );
  for (const [index, branch] of branches.entries()) {
    naming(`branch ${index + 1}`, () => {
      checkSibling(branch.first, model, fork);
      checkHeader(branch.tip);
      check(branch.tip.height >= fork.height, "its tip is below the fork");
      const before = branches[index - 1];
      check(!before || compareBranches(before, branch) < 0, "it is repeated, or out of order");
    });
  }
  return model;
}

function removedBy(proof: Proof, removesUnjustified: boolean): Removed[] {
  const { proven, unjustified } = naming("the proof", () => verifyProof(proof));
  const reasons = new Map<string, Removed["reason"]>();
  if (removesUnjustified) {
    for (const { address } of unjustified) reasons.set(toHex(address), "unjustified");
  }
  for (const { address } of proven) reasons.set(toHex(address), "proven");
  return proof.fork.validators.validators.flatMap(({ address, power }) => {
    const reason = reasons.get(toHex(address));
    return reason ? [{ address, power, reason }] : [];
  });
}

/** Checks the facts against each other, and draws the rest from them. It leaves no free choice. */
export function makePlan(facts: PlanFacts): Plan {
  const { proof, branches, nextValidators, params, transactions } = facts;
  const { fork } = proof;
  const removed = removedBy(proof, facts.removesUnjustified);
  thresholdOf(fork.validators.totalPower, removed);
  const header = checkBranches(branches, fork);
  check(
    equalBytes(nextValidators.hash, header.nextValidatorsHash),
    "the next validators are not those that the forked blocks name",
  );
  check(
    equalBytes(paramsHash(params), header.consensusHash),
    "the parameters are not those that the forked blocks name",
  );
  checkLength(transactions.hash, HASH_BYTES, "the hash of the transactions");
  const staying = nextValidators.validators.filter(
    ({ address }) => !removalOf({ removed }, address),
  );
  check(staying.length > 0, "no validator is left for the new chain");

  const times = branches.flatMap(({ first, tip }) => [first.time, tip.time]);
  const restart: Restart = {
    chainId: nextChainId(fork.chainId),
    height: fork.height,
    time: times.reduce((a, b) => (a > b ? a : b)) + SECOND,
    lastBlockId: header.lastBlockId,
    appHash: header.appHash,
    appVersion: header.version.app,
    validators: ValidatorSet.of(staying.map((validator) => ({ ...validator, priority: 0n }))),
  };
  return { ...facts, removed, restart };
}

/** Checks all that hashes and signatures cover, but for the file of transactions. */
export function verifyPlan(plan: Plan): Threshold {
  const { removed, restart: expected } = makePlan(plan);
  const { restart } = plan;
  const listed = (list: readonly Removed[]): string =>
    list.map(({ address, power, reason }) => `${toHex(address)} ${power} ${reason}`).join();
  check(
    listed(plan.removed) === listed(removed),
    "the removed are not those that the proof accuses",
  );
  const agreement = {
    "chain id": restart.chainId === expected.chainId,
    height: restart.height === expected.height,
    time: restart.time === expected.time,
    "last common block": equalBlockIds(restart.lastBlockId, expected.lastBlockId),
    "application hash": equalBytes(restart.appHash, expected.appHash),
    "application version": restart.appVersion === expected.appVersion,
    "validator set": equalBytes(restart.validators.hash, expected.validators.hash),
  };
  for (const [part, agrees] of Object.entries(agreement)) {
    check(agrees, `the restart's ${part} does not follow from the proof and the branches`);
  }
  return thresholdOf(plan.proof.fork.validators.totalPower, removed);
}
