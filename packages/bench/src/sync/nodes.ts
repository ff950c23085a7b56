import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { latestHeight, RpcClient } from "@quorate/load";
import { commandOf, configure, genesisOf, type Home, openHome, output } from "../engines/home.ts";
import { assertRunning, cpuMsOf, MemoryWatch, type ProcessMemory } from "../watch.ts";
import { type NamedProcess, stopAll, type Workspace } from "../workspace.ts";

const POLL_MS = 10;
/** Status calls would otherwise take a share of the work that is being measured. */
const LONG_POLL_MS = 200;
const STALL_LIMIT_MS = 60_000;

const SETTINGS = {
  proxy_app: "kvstore",
  "consensus.timeout_commit": "0s",
  "consensus.create_empty_blocks_interval": "1ms",
  "site.embed": ["mempool", "evidence", "rpc-gateway"],
};

/** With a `source`, it has that home's genesis, and that node as its one peer. */
export async function createHome(
  binary: string,
  workspace: Workspace,
  name: string,
  source?: Home,
): Promise<Home> {
  const folder = join(workspace.folder, name);
  await output(binary, ["init", "--home", folder]);
  const home = await openHome(binary, name, folder);
  await configure(home, source ? [source] : [], SETTINGS);
  if (source) await copyFile(genesisOf(source), genesisOf(home));
  return home;
}

/** A process that runs a home. */
export class Node {
  private constructor(
    private readonly process: NamedProcess,
    private readonly rpc: RpcClient,
  ) {}

  /** Resolves once it answers. A sentry makes no blocks. */
  static async start(
    binary: string,
    workspace: Workspace,
    home: Home,
    role: "node" | "sentry",
  ): Promise<Node> {
    const command = commandOf(binary, [role, "--home", home.folder]);
    const process = await workspace.start(home.name, ...command);
    const rpc = new RpcClient(home.rpcUrl);
    while ((await latestHeight(rpc).catch(() => undefined)) === undefined) {
      assertRunning([process]);
      await sleep(POLL_MS);
    }
    return new Node(process, rpc);
  }

  get cpuMs(): number {
    return cpuMsOf([this.process]);
  }

  /** Gives the peaks of its memory on the way. */
  async reach(wanted: number): Promise<ProcessMemory> {
    const watch = new MemoryWatch([this.process]);
    let latest = { height: 0, atMs: performance.now() };
    for (;;) {
      const [height, atMs] = [await latestHeight(this.rpc), performance.now()];
      const [memory] = watch.sample();
      if (height >= wanted) return memory as ProcessMemory;
      if (height > latest.height) latest = { height, atMs };
      if (atMs - latest.atMs > STALL_LIMIT_MS) throw new Error(`the chain stalled at ${height}`);
      await sleep(LONG_POLL_MS);
    }
  }

  stop(): Promise<void> {
    this.rpc.close();
    return stopAll([this.process]);
  }
}
