import { equalBytes, toHex } from "@quorate/crypto";
import { audit, collectJustifications, type Question } from "@quorate/forks/audit";
import type { Plan } from "@quorate/forks/recovery";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore } from "@quorate/replica";
import { readGenesis, UserError } from "@quorate/runtime";
import { readStore } from "@quorate/storage";
import { type BlockId, equalBlockIds, type Header, headerHash, paramsToJson } from "@quorate/types";
import type { Home } from "../operate/home.ts";
import { plainly } from "../operate/stores.ts";
import { warn } from "../output.ts";

interface CommonState {
  readonly lastBlockId: BlockId;
  readonly appHash: Uint8Array;
  readonly appVersion: bigint;
}

function refuse(problem: string): never {
  throw new UserError(`the plan does not fit this home's chain: ${problem}`);
}

/** A node that halted before it decided the forked height has the common state as its own. */
function commonState(chain: ChainStore, height: number): CommonState {
  const state = chain.loadState();
  if (!state || state.height < height) {
    refuse(`it ends at height ${state?.lastHeight ?? 0}, before the fork at ${height}`);
  }
  if (state.height === height) return state;
  if (chain.firstBlock > height) refuse(`it keeps no state below height ${chain.firstBlock}`);
  const { lastBlockId, appHash, version } = chain.meta(height).header;
  return { lastBlockId, appHash, appVersion: version.app };
}

function checkState({ proof, restart, params, nextValidators }: Plan, chain: ChainStore): void {
  const { height, validators } = proof.fork;
  const own = commonState(chain, height);
  const [planned, stored] = [params, chain.paramsAt(height)].map(paramsToJson);
  const agreement = {
    "last common block": equalBlockIds(own.lastBlockId, restart.lastBlockId),
    "application hash": equalBytes(own.appHash, restart.appHash),
    "application version": own.appVersion === restart.appVersion,
    "validator set": equalBytes(chain.validatorsAt(height).hash, validators.hash),
    "next validator set": equalBytes(chain.validatorsAt(height + 1).hash, nextValidators.hash),
    "set of consensus parameters": JSON.stringify(planned) === JSON.stringify(stored),
  };
  for (const [part, agrees] of Object.entries(agreement)) {
    if (!agrees) refuse(`at height ${height} it has another ${part}`);
  }
}

/** Audits again, with the polkas that this node saw. */
async function checkNobodyIsCleared({ proof, removed }: Plan, chain: ChainStore): Promise<void> {
  const doubted = removed.filter(({ reason }) => reason === "unjustified");
  if (doubted.length === 0) return;
  // A height's polkas reach the store with its block, or with the halt.
  if ((chain.tip()?.height ?? 0) < proof.fork.height && !chain.fork()) {
    refuse(
      "this node has neither decided the forked height nor halted, so the polkas that could clear " +
        "someone are not stored yet. Run it until it halts",
    );
  }
  const source = async (question: Question) => {
    const polka = chain.justification(question);
    return polka ? [polka] : [];
  };
  const { fork, polkas: known } = proof;
  const { polkas, reports } = await collectJustifications(fork, [source], { known });
  for (const { failure, rejected } of reports) {
    const problem = failure ?? rejected[0];
    if (problem) throw new UserError(`cannot use this home's own polkas: ${problem}`);
  }
  const { proven, unjustified } = audit(fork, [...known, ...polkas]);
  const accused = new Set([...proven, ...unjustified].map(({ address }) => toHex(address)));
  const cleared = doubted.map(({ address }) => toHex(address)).filter((it) => !accused.has(it));
  if (cleared.length === 0) return;
  refuse(
    `its polkas clear ${cleared.join(", ")}, whom the plan removes. Audit again with this ` +
      "site's gateway, and make a new plan",
  );
}

/** The plan names only each branch's ends, so a longer branch is taken to hold this one. */
function coversOwnBlocks({ branches, restart }: Plan, chain: ChainStore): boolean {
  const height = chain.tip()?.height ?? 0;
  const isOwn = (header: Header): boolean =>
    equalBytes(headerHash(header), chain.meta(header.height).blockId.hash);
  return (
    height < restart.height ||
    branches.some(
      ({ first, tip }) =>
        isOwn(first) && (tip.height > height || (tip.height === height && isOwn(tip))),
    )
  );
}

/** Holds a verified plan to an open chain store, which must be of the plan's chain. */
export async function checkPlanAgainstChain(plan: Plan, chain: ChainStore): Promise<void> {
  const halted = chain.fork()?.height;
  if (halted !== undefined && halted < plan.restart.height) {
    refuse(`it forked earlier, at height ${halted}, and the plan would keep a block of one branch`);
  }
  checkState(plan, chain);
  await checkNobodyIsCleared(plan, chain);
  if (!coversOwnBlocks(plan, chain)) {
    warn(
      "this home has blocks that the plan's branches lack, and their transactions will " +
        "not be offered again. A plan made with this site's gateway would hold them.",
    );
  }
}

/** Holds a verified plan to what this home itself has stored. It only reads, so the node may run. */
export async function checkPlanAgainstHome(plan: Plan, home: Home): Promise<void> {
  const genesis = await readGenesis(home);
  const { chainId } = plan.proof.fork;
  if (genesis.chainId !== chainId) {
    refuse(`the plan is for chain "${chainId}", and this is "${genesis.chainId}"`);
  }
  const folder = home.disk.locate(CHAIN_STORE_PATH);
  const store = await readStore(folder, CHAIN_FORMAT_VERSION).catch(plainly);
  if (!store) refuse(`${folder} holds no chain; give the home of a validator, a sentry or a node`);
  try {
    await checkPlanAgainstChain(plan, new ChainStore(store, genesis));
  } finally {
    await store.close();
  }
}
