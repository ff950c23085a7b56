import type { Fork } from "@quorate/forks";
import { verifyProof } from "@quorate/forks/audit";
import type { RpcProvider } from "@quorate/light";
import { UserError } from "@quorate/runtime";
import { check, equalBlockIds, type SignedHeader, verifyCommit } from "@quorate/types";
import { type CommitteeName, mismatch, nameOf, type Pins } from "./committee.ts";
import { type Branch, type Difference, firstDifference } from "./first-difference.ts";
import { blaming, GatewayFault } from "./gateways.ts";
import { type Sighting, survey, type Warn, warnOfFault } from "./survey.ts";

export interface FoundFork {
  /** Verified. */
  readonly fork: Fork;
  /** Whether the two blocks have one parent. Undefined if no gateway holds one of them. */
  readonly isFirst: boolean | undefined;
}

interface Search {
  readonly sightings: readonly Sighting[];
  readonly pins: Pins;
  readonly warn: Warn;
}

function checkPins(found: CommitteeName, pins: Pins): void {
  const problem = mismatch(found, pins);
  check(problem === undefined, `it is of ${problem}`);
}

/** At the first forked height all have one committee, since the common parent names it. */
function dispute(one: Branch, other: Branch, height: number, problem: string): UserError {
  return new UserError(
    `${one.gateway.name} and ${other.gateway.name} disagree on who votes at height ${height}: ` +
      `the second has ${problem}. One of them lies, or follows another chain. ` +
      "Leave it out, or give --chain-id and --validators-hash",
  );
}

async function forkAt({ height, branches }: Difference, pins: Pins): Promise<FoundFork> {
  const side = (branch: Branch) =>
    blaming(branch.gateway, `commit for height ${height}`, async () => {
      const { header, commit } = await branch.at(height);
      checkPins(header, pins);
      const validators = await branch.gateway.validators(height);
      const committee = { chainId: header.chainId, height, validators };
      const problem = mismatch(nameOf(committee), header);
      check(problem === undefined, `it gives ${problem} as the header says`);
      verifyCommit(commit, { ...committee, blockId: commit.blockId });
      return { header, commit, committee };
    });
  const [one, other] = await Promise.all([side(branches[0]), side(branches[1])]);
  const problem = mismatch(other.header, one.header);
  if (problem) throw dispute(...branches, height, problem);
  const fork = { ...one.committee, commits: [one.commit, other.commit] as const };
  return { fork, isFirst: equalBlockIds(one.header.lastBlockId, other.header.lastBlockId) };
}

/** Compares a halted gateway's word with what the others hold at that height. */
async function confirm(teller: Branch, fork: Fork, search: Search): Promise<FoundFork> {
  const { height } = fork;
  const headers: SignedHeader[] = [];
  const compare = async ({ branch, halt }: Sighting): Promise<void> => {
    const holds = branch.earliest <= height && height <= branch.latest;
    const signed = holds ? await branch.at(height).catch(warnOfFault(search.warn)) : undefined;
    if (signed) headers.push(signed);
    const told = halt?.height === height ? halt : undefined;
    const claim = signed?.header ?? (await told?.read().then(nameOf, warnOfFault(search.warn)));
    const problem = claim && mismatch(claim, nameOf(fork));
    if (!problem) return;
    if (!mismatch(claim, search.pins)) throw dispute(teller, branch, height, problem);
    search.warn(`at height ${height}, ${branch.gateway.name} has ${problem}`);
  };
  await Promise.all(search.sightings.map(compare));
  const [one, other] = fork.commits.map(({ blockId }) =>
    headers.find(({ commit }) => equalBlockIds(commit.blockId, blockId)),
  );
  const isFirst = one && other && equalBlockIds(one.header.lastBlockId, other.header.lastBlockId);
  return { fork, isFirst };
}

async function lowestHalt({ sightings, pins, warn }: Search) {
  const halts = sightings.flatMap(({ branch, halt }) => (halt ? [{ branch, ...halt }] : []));
  for (const { branch, read } of halts.sort((a, b) => a.height - b.height)) {
    const fork = await blaming(branch.gateway, "fork", async () => {
      const fork = await read();
      checkPins(nameOf(fork), pins);
      verifyProof({ fork, polkas: [] });
      return fork;
    }).catch(warnOfFault(warn));
    if (fork) return { branch, fork };
  }
  return undefined;
}

/** A gateway that fails is left out, and the others are compared again. */
async function lowestDisagreement(search: Search, below: number): Promise<FoundFork | undefined> {
  let branches = search.sightings.map(({ branch }) => branch);
  for (;;) {
    try {
      const difference = await firstDifference(branches, below);
      return difference && (await forkAt(difference, search.pins));
    } catch (error) {
      if (!(error instanceof GatewayFault)) throw error;
      search.warn(error.message);
      branches = branches.filter(({ gateway }) => gateway !== error.gateway);
    }
  }
}

/** The lowest fork that these gateways show: one that halted a gateway, or on which two disagree. */
export async function findFork(
  gateways: readonly RpcProvider[],
  warn: Warn,
  pins: Pins = {},
): Promise<FoundFork> {
  const search = { sightings: await survey(gateways, warn), pins, warn };
  if (search.sightings.length === 0) throw new UserError("no gateway answered");
  const halt = await lowestHalt(search);
  // An operator may have halted a node with a commit from above the first forked height.
  const disagreement = await lowestDisagreement(search, halt?.fork.height ?? Infinity);
  if (disagreement) return disagreement;
  if (halt) return confirm(halt.branch, halt.fork, search);
  throw new UserError(
    "found no fork: no gateway shows one that halted it, and no two hold conflicting commits",
  );
}
