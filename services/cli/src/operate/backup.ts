import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { applicationNames, openApplication } from "@quorate/apps";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore, INFO_REQUEST } from "@quorate/replica";
import {
  type Config,
  defaultConfig,
  readGenesis,
  readValidatorKey,
  renderConfig,
  requireNoUnfinishedRecovery,
  UserError,
} from "@quorate/runtime";
import { copyStore, createFileDisk, hasStore, readStore } from "@quorate/storage";
import { type Genesis, renderGenesis } from "@quorate/types";
import { commandLine } from "../command-line.ts";
import { configFileOf, isPresent, saveText } from "../home/files.ts";
import { printResult } from "../output.ts";
import { type Home, type HomeFlags, hasExternalApplication, openHome } from "./home.ts";
import { fillNewFolder } from "./new-folder.ts";
import { plainly, STORES } from "./stores.ts";

export interface BackupFlags extends HomeFlags {
  readonly out: string;
  readonly withValidatorKey?: boolean;
}

/** Nothing leads to the original's key or signer, which would let two nodes sign with one key. */
function configOfCopy(config: Config, copy: string): Config {
  const defaults = defaultConfig(copy);
  const { genesisFile, nodeKeyFile, privValidatorKeyFile, privValidatorStateFile } = defaults;
  const p2p = { ...config.p2p, addrBookFile: defaults.p2p.addrBookFile };
  const pem = (name: string): string => join(copy, `config/site_${name}.pem`);
  const tls = config.site.tls && { ca: pem("ca"), cert: pem("cert"), key: pem("key") };
  const files = { genesisFile, nodeKeyFile, privValidatorKeyFile, privValidatorStateFile };
  return { ...config, ...files, p2p, privValidatorLaddr: undefined, site: { ...config.site, tls } };
}

async function copyHome(from: Home, copy: string, withValidatorKey: boolean): Promise<void> {
  await requireNoUnfinishedRecovery(from.disk);
  for (const path of STORES) {
    const folder = from.disk.locate(path);
    if (hasStore(folder)) await copyStore(folder, join(copy, path)).catch(plainly);
  }
  const config = configOfCopy(from.config, copy);
  const filesOf = ({ p2p, site, ...files }: Config): string[] => [
    files.genesisFile,
    files.nodeKeyFile,
    p2p.addrBookFile,
    ...(withValidatorKey ? [files.privValidatorKeyFile] : []),
    ...(site.tls ? [site.tls.ca, site.tls.cert, site.tls.key] : []),
  ];
  const sources = [...filesOf(from.config), configFileOf(from.home)];
  const targets = [...filesOf(config), `${configFileOf(copy)}.original`];
  const disk = createFileDisk(copy);
  for (const [index, source] of sources.entries()) {
    if (isPresent(source)) await disk.replace(targets[index] as string, await readFile(source));
  }
  // After a recovery the file may still be the old chain's.
  if (isPresent(from.disk.locate("data/revisions")) && isPresent(from.config.genesisFile)) {
    await saveText(config.genesisFile, renderGenesis(await readGenesis(from)));
  }
  // Last, since nothing starts without it.
  await saveText(configFileOf(copy), renderConfig(config, copy));
}

/** While the stores are copied one by one, the node may prune blocks that the application lacks. */
async function checkReplayable({ disk }: Home, chain: ChainStore, genesis: Genesis): Promise<void> {
  if (chain.firstBlock === chain.initialHeight && !genesis.recovery) return;
  for (const name of applicationNames.filter((each) => hasStore(disk.locate(`data/${each}`)))) {
    const { application, close } = await openApplication(name, disk);
    const { lastBlockHeight: height } = await application.info(INFO_REQUEST);
    await close();
    if (height + 1 >= chain.firstBlock) continue;
    if (chain.firstBlock === chain.initialHeight) {
      throw new UserError(
        `the copy would not start: ${name} is at height ${height}, below the start of this ` +
          "recovered chain; run the node once first",
      );
    }
    throw new UserError(
      `the copy would not start: ${name} is at height ${height}, and the blocks below ` +
        `${chain.firstBlock} are pruned; stop the node first, or raise storage.retain_blocks`,
    );
  }
}

/** Undefined for the home of a service that keeps no chain. */
async function heightOf(home: Home): Promise<number | undefined> {
  const store = await readStore(home.disk.locate(CHAIN_STORE_PATH), CHAIN_FORMAT_VERSION);
  if (!store) return undefined;
  try {
    const genesis = await readGenesis(home);
    const chain = new ChainStore(store, genesis);
    await checkReplayable(home, chain, genesis);
    return chain.tip()?.height ?? 0;
  } finally {
    await store.close();
  }
}

export async function backup(flags: BackupFlags): Promise<void> {
  const home = openHome(flags.home);
  const out = resolve(flags.out);
  // LMDB chooses the modes of the files that it makes.
  process.umask(0o077);
  const hasValidatorKey = Boolean(flags.withValidatorKey);
  if (hasValidatorKey) await readValidatorKey(home);
  let height: number | undefined;
  await fillNewFolder(out, async (staging) => {
    await copyHome(home, staging, hasValidatorKey);
    height = await heightOf(openHome(staging)).catch(plainly);
  });

  const lines = [`Copied ${home.home} to ${out}${height ? `, at height ${height}` : ""}.`];
  if (isPresent(home.config.privValidatorKeyFile)) {
    lines.push(
      `Left out: ${hasValidatorKey ? "" : "the validator key, "}the signing record and the ` +
        "write-ahead log. With old copies of these a validator can sign twice.",
    );
  }
  if (isPresent(home.disk.locate("data/revisions"))) {
    lines.push(
      "Left out: data/revisions, the chains before a fork. Copy that folder once, by hand.",
    );
  }
  if (home.config.privValidatorLaddr) lines.push("Left out of its config: priv_validator_laddr.");
  if (hasExternalApplication(home)) {
    lines.push("The external application's state is not in it. Give the copy its own application.");
  }
  if (height !== undefined) {
    lines.push(
      "It has the original's node key and ports, so start it in the original's place:",
      `  ${commandLine("sentry", "--home", flags.out)}`,
    );
  }
  printResult(flags, { out, height, hasValidatorKey }, lines.join("\n"));
}
