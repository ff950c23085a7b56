// A chain that restarts after a fork has no InitChain: its application carries on from the old one.
import { type Logger, readKeptGenesis, revisionPaths, UserError } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import type { Genesis, Recovery } from "@quorate/types";
import { ChainReader } from "../chain/reader.ts";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH } from "../chain/tables.ts";
import type { AppConnection } from "./connection.ts";
import { expectHash, replayBlock } from "./replay.ts";

interface Parties {
  readonly app: AppConnection;
  readonly disk: Disk;
  readonly logger: Logger;
}

const HOW_TO_JOIN =
  "Join by state sync (set statesync.enable, statesync.trust_height and statesync.trust_hash), " +
  "or start from a `quorate backup` of a node that has recovered";

export function stillOnBranch({ initialHeight }: Genesis, appHeight: number): UserError {
  return new UserError(
    `the application is at height ${appHeight}, in a state that this chain has not made: it may ` +
      `still be on a branch of the fork. Roll it back to height ${initialHeight - 1} or below, ` +
      "or empty it; the blocks that it then lacks are replayed",
  );
}

async function initialHash(genesis: Genesis, { app }: Parties): Promise<Uint8Array> {
  const { appHash } = await app.initChain(genesis);
  return appHash.length > 0 ? appHash : genesis.appHash;
}

async function replayOldChain(
  { chainId, initialHeight }: Genesis,
  { previousChainId }: Recovery,
  appHash: Uint8Array,
  parties: Parties,
): Promise<Uint8Array> {
  const { app, disk, logger } = parties;
  const last = initialHeight - 1;
  const lack = (what: string): UserError =>
    new UserError(
      `${JSON.stringify(chainId)} carries on from height ${last} of ` +
        `${JSON.stringify(previousChainId)}, but the application is at height ${app.height} and ` +
        `${what}. ${HOW_TO_JOIN}, or give the application its state of height ${last}`,
    );
  const old = await readKeptGenesis(disk, previousChainId);
  if (!old) throw lack("this home has nothing of that chain");
  const path = `${revisionPaths(previousChainId).folder}/${CHAIN_STORE_PATH}`;
  const database = await disk.openStore(path, CHAIN_FORMAT_VERSION);
  try {
    const chain = new ChainReader(database, old.initialHeight);
    const first = Math.max(app.height + 1, old.initialHeight);
    if (first <= last && (first < chain.firstBlock || last > (chain.tip()?.height ?? 0))) {
      throw lack(`the blocks from ${first} to ${last} are not all kept in ${disk.locate(path)}`);
    }
    let hash = appHash;
    if (app.height < old.initialHeight) {
      hash = await (old.recovery
        ? reachCommonState(old, old.recovery, appHash, parties)
        : initialHash(old, parties));
    }
    if (first > last) return hash;
    expectHash("application hash", app.height, hash, chain.meta(first).header.appHash);
    logger.info({ chain: previousChainId, from: first, to: last }, "replaying the old chain");
    for (let height = first; height <= last; height++) hash = await replayBlock(height, app, chain);
    return hash;
  } finally {
    await database.close();
  }
}

/** Brings an application that is below the initial height, and has `appHash`, to just below it. */
export async function reachCommonState(
  genesis: Genesis,
  recovery: Recovery,
  appHash: Uint8Array,
  parties: Parties,
): Promise<Uint8Array> {
  const { app } = parties;
  const isThere = app.height > 0 && app.height === genesis.initialHeight - 1;
  const hash = isThere ? appHash : await replayOldChain(genesis, recovery, appHash, parties);
  expectHash("application hash", app.height, hash, genesis.appHash);
  return hash;
}
