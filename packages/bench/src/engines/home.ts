import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePorts } from "@quorate/testkit";

/** Keys of `config.toml`, with their section before a dot. */
export type Settings = Readonly<Record<string, string | number | boolean | string[]>>;

/** A node's folder and addresses. The two engines lay a home out alike. */
export interface Home {
  readonly name: string;
  readonly folder: string;
  readonly rpcUrl: string;
  /** As another node's `persistent_peers` names it. */
  readonly address: string;
}

/** What to spawn for an executable, or for a script of Node's. */
export function commandOf(binary: string, args: readonly string[]): [string, string[]] {
  return /\.[cm]?js$/.test(binary) ? [process.execPath, [binary, ...args]] : [binary, [...args]];
}

export async function output(binary: string, args: readonly string[]): Promise<string> {
  return (await promisify(execFile)(...commandOf(binary, args))).stdout.trim();
}

export async function openHome(binary: string, name: string, folder: string): Promise<Home> {
  const [rpcPort, p2pPort] = await freePorts(2);
  const id = await output(binary, ["show-node-id", "--home", folder]);
  const rpcUrl = `http://127.0.0.1:${rpcPort}`;
  return { name, folder, rpcUrl, address: `${id}@127.0.0.1:${p2pPort}` };
}

export function genesisOf({ folder }: Home): string {
  return join(folder, "config/genesis.json");
}

export async function limitBlocks(home: Home, maxBytes: number): Promise<void> {
  const genesis = JSON.parse(await readFile(genesisOf(home), "utf8"));
  genesis.consensus_params.block.max_bytes = String(maxBytes);
  genesis.consensus_params.evidence.max_bytes = "0";
  await writeFile(genesisOf(home), JSON.stringify(genesis));
}

/** Leaves the engine's defaults, but for the addresses and `settings`. */
export function configure(home: Home, peers: readonly Home[], settings: Settings): Promise<void> {
  const config: Settings = {
    "rpc.laddr": home.rpcUrl.replace("http", "tcp"),
    "p2p.laddr": `tcp://${home.address.split("@")[1]}`,
    "p2p.persistent_peers": peers.map(({ address }) => address).join(","),
    "p2p.addr_book_strict": false,
    // Peer exchange would turn any topology into a full mesh.
    "p2p.pex": false,
    ...settings,
  };
  const lines = Object.entries(config).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  return writeFile(join(home.folder, "config/config.toml"), lines.join(""));
}
