import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RpcClient } from "@quorate/load";
import { freePort } from "@quorate/testkit";
import { isRunning, type Memory, memoryOf, statOf } from "../proc.ts";
import { assertRunning } from "../watch.ts";
import type { NamedProcess, Workspace } from "../workspace.ts";

const POLL_MS = 10;
/** Status calls would otherwise take a share of the work that is being measured. */
const LONG_POLL_MS = 200;

export type Peaks = Pick<Memory, "residentMiB" | "anonymousMiB">;

/** A home of the built command on loopback, and the process that runs it. */
export class Home {
  private process: NamedProcess | undefined;

  private constructor(
    private readonly binary: string,
    private readonly workspace: Workspace,
    readonly folder: string,
    private readonly rpc: RpcClient,
    private readonly p2pPort: number,
  ) {}

  /** With a `source`, it has that home's genesis, and that node as its one peer. */
  static async create(
    binary: string,
    workspace: Workspace,
    name: string,
    source?: Home,
  ): Promise<Home> {
    const [rpcPort, p2pPort] = [await freePort(), await freePort()];
    const folder = join(workspace.folder, name);
    const home = new Home(
      binary,
      workspace,
      folder,
      new RpcClient(`http://127.0.0.1:${rpcPort}`),
      p2pPort,
    );
    home.command("init");
    const peer = source && `${source.command("show-node-id").trim()}@127.0.0.1:${source.p2pPort}`;
    const config = [
      'proxy_app = "kvstore"',
      `rpc.laddr = "127.0.0.1:${rpcPort}"`,
      `p2p = { laddr = "127.0.0.1:${p2pPort}", pex = false, persistent_peers = "${peer ?? ""}" }`,
      'consensus.timeout_commit = "0s"',
      'consensus.create_empty_blocks_interval = "1ms"',
      'site.embed = ["mempool", "evidence", "rpc-gateway"]',
    ];
    writeFileSync(join(folder, "config/config.toml"), config.join("\n"));
    const genesis = "config/genesis.json";
    if (source) copyFileSync(join(source.folder, genesis), join(folder, genesis));
    return home;
  }

  /** Resolves once it answers, with its height. A sentry makes no blocks. */
  async start(role: "node" | "sentry"): Promise<number> {
    const args = [this.binary, role, "--home", this.folder];
    const started = await this.workspace.start(role, process.execPath, args);
    this.process = started;
    for (;;) {
      assertRunning([started]);
      const height = await this.height().catch(() => undefined);
      if (height !== undefined) return height;
      await sleep(POLL_MS);
    }
  }

  async reach(height: number): Promise<Peaks> {
    const peaks = { residentMiB: 0, anonymousMiB: 0 };
    for (let isThere = false; !isThere; await sleep(LONG_POLL_MS)) {
      isThere = (await this.height()) >= height;
      const memory = this.process && memoryOf(this.process);
      peaks.residentMiB = Math.max(peaks.residentMiB, memory?.highWaterMiB ?? 0);
      peaks.anonymousMiB = Math.max(peaks.anonymousMiB, memory?.anonymousMiB ?? 0);
    }
    return peaks;
  }

  /** The processor time that its process has used. */
  cpuMs(): number {
    return (this.process && statOf(this.process)?.cpuMs) ?? Number.NaN;
  }

  async stop(): Promise<void> {
    const { process: running } = this;
    if (running) process.kill(running.pid, "SIGTERM");
    while (running && isRunning(running)) await sleep(POLL_MS);
    this.process = undefined;
  }

  private async height(): Promise<number> {
    type Status = { sync_info: { latest_block_height: string } };
    const { result, error } = await this.rpc.ask<Status>("status", {});
    if (!result) throw new Error(`status failed: ${error?.data}`);
    return Number(result.sync_info.latest_block_height);
  }

  private command(name: string): string {
    const args = [this.binary, name, "--home", this.folder];
    return execFileSync(process.execPath, args, { encoding: "utf8" });
  }
}
