import { join } from "node:path";
import { cometbftHomes, startCometbftNode } from "../engines/cometbft.ts";
import { changed, PROMPT } from "../engines/cometbft-tuning.ts";
import {
  commandOf,
  configure,
  type Home,
  openHome,
  output,
  type Settings,
} from "../engines/home.ts";
import { VALIDATORS } from "../engines/network.ts";
import type { SyncRun } from "../results.ts";
import type { NamedProcess, Workspace } from "../workspace.ts";

/** What differs between the engines when a chain is made and synced. */
export interface SyncEngine {
  readonly name: SyncRun["engine"];
  readonly binary: string;
  validatorHomes(folder: string): Promise<Home[]>;
  start(
    into: Workspace,
    home: Home,
    peers: readonly Home[],
    settings: Settings,
  ): Promise<NamedProcess>;
}

function quorate(binary: string): SyncEngine {
  return {
    name: "quorate",
    binary,
    async validatorHomes(folder) {
      const shape = ["--validators", String(VALIDATORS), "--sentries", "0", "--app", "noop"];
      const args = ["testnet", ...shape, "--out", join(folder, "homes"), "--json"];
      const { homes } = JSON.parse(await output(binary, args)) as {
        homes: { name: string; home: string }[];
      };
      return Promise.all(homes.map(({ name, home }) => openHome(binary, name, home)));
    },
    async start(into, home, peers, settings) {
      await configure(home, peers, settings);
      return into.start(home.name, ...commandOf(binary, ["node", "--home", home.folder]));
    },
  };
}

function cometbft(binary: string): SyncEngine {
  // With gossip every proposer has enough for a full block.
  const tuning = changed(PROMPT, { "mempool.broadcast": true });
  return {
    name: "cometbft",
    binary,
    validatorHomes: (folder) => cometbftHomes(binary, folder, 0),
    start: (into, home, peers, settings) =>
      startCometbftNode(binary, into, home, peers, changed(tuning, settings)),
  };
}

export const SYNC_ENGINES = { cometbft, quorate };
