// The folder in which a home keeps a chain that it has left. It is a home itself, without keys.
import { lstatSync, statSync } from "node:fs";
import { copyFile, open, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { applicationNames } from "@quorate/apps";
import { generatePrivateKey } from "@quorate/crypto";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore, WAL_PATH } from "@quorate/replica";
import {
  type Config,
  defaultConfig,
  readKeptGenesis,
  renderConfig,
  revisionPaths,
} from "@quorate/runtime";
import { createFolder, type Disk, hasStore, readStore, syncFolder } from "@quorate/storage";
import { JOURNAL_PATH } from "@quorate/tx-pool";
import { type Genesis, renderNodeKey } from "@quorate/types";
import { configFileOf, isPresent, saveText } from "../home/files.ts";
import { STORES } from "../operate/stores.ts";

/** A light client leaves its store by itself, when its user gives it a new root. */
export const MOVED = [...STORES.filter((path) => path !== "data/light"), WAL_PATH, JOURNAL_PATH];

/** A store's or a journal's files, or the one file that the path names. */
async function filesAt(path: string): Promise<string[]> {
  if (!statSync(path).isDirectory()) return [path];
  const entries = await readdir(path, { withFileTypes: true });
  return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => join(path, name));
}

export async function copyDurably(from: string, to: string): Promise<void> {
  const isFolder = statSync(from).isDirectory();
  await createFolder(isFolder ? to : dirname(to));
  for (const file of await filesAt(from)) {
    const target = isFolder ? join(to, basename(file)) : to;
    await copyFile(file, target);
    const copy = await open(target, "r+");
    await copy.sync().finally(() => copy.close());
  }
  await syncFolder(isFolder ? to : dirname(to));
}

/** False for a link or a mount, which stays where it is. */
async function renamed(from: string, to: string): Promise<boolean> {
  if (lstatSync(from).isSymbolicLink()) return false;
  try {
    await rename(from, to);
    return true;
  } catch (error) {
    if (["EXDEV", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

async function removeFiles(path: string): Promise<void> {
  const isFolder = statSync(path).isDirectory();
  for (const file of await filesAt(path)) await rm(file);
  await syncFolder(isFolder ? path : dirname(path));
}

/** `to` appears whole. Once it is there, whatever is at `from` is the rest of an interrupted run. */
export async function moveOnce(from: string, to: string): Promise<void> {
  if (!isPresent(from)) return;
  if (!isPresent(to)) {
    await createFolder(dirname(to));
    if (!(await renamed(from, to))) {
      const staging = `${to}.unfinished`;
      await copyDurably(from, staging);
      await rename(staging, to);
    }
    await Promise.all([syncFolder(dirname(to)), syncFolder(dirname(from))]);
  }
  if (isPresent(from)) await removeFiles(from);
}

/** It has no peers, and does not lead to the live application, which it would feed the old branch. */
export async function writeKeptConfig(folder: string, live: Config): Promise<void> {
  const defaults = defaultConfig(folder);
  const builtIn = [live.proxyApp, ...applicationNames].find(
    (name) => applicationNames.includes(name) && hasStore(join(folder, "data", name)),
  );
  const config: Config = {
    ...defaults,
    moniker: live.moniker,
    proxyApp: builtIn ?? `unix://${join(folder, "application.sock")}`,
    abci: live.abci,
    txIndex: live.txIndex,
    p2p: { ...defaults.p2p, laddr: undefined, pex: false },
    site: { ...defaults.site, embed: ["rpc-gateway"] },
  };
  await saveText(config.nodeKeyFile, renderNodeKey(generatePrivateKey()));
  await saveText(configFileOf(folder), renderConfig(config, folder));
}

/** Whether the kept blocks can bring an application from a height to where the chain begins. */
export async function canReachStart(
  disk: Disk,
  { recovery, initialHeight }: Genesis,
  appHeight: number,
): Promise<boolean> {
  const last = initialHeight - 1;
  if (!recovery || (appHeight > 0 && appHeight === last)) return true;
  const old = await readKeptGenesis(disk, recovery.previousChainId);
  const path = join(revisionPaths(recovery.previousChainId).folder, CHAIN_STORE_PATH);
  const store = old && (await readStore(disk.locate(path), CHAIN_FORMAT_VERSION));
  if (!old || !store) return false;
  try {
    const chain = new ChainStore(store, old);
    const first = Math.max(appHeight + 1, old.initialHeight);
    const lacksBlocks = first < chain.firstBlock || last > (chain.tip()?.height ?? 0);
    if (first <= last && lacksBlocks) return false;
  } finally {
    await store.close();
  }
  return appHeight >= old.initialHeight || canReachStart(disk, old, appHeight);
}
