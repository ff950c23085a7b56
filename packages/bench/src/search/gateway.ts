import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@quorate/testkit";
import { type Genesis, renderGenesis } from "@quorate/types";
import { quorateBinary } from "../binary.ts";
import { commandOf } from "../engines/home.ts";
import { isRunning, type Memory, memoryOf, statOf } from "../proc.ts";
import { type NamedProcess, stopAll, type Workspace } from "../workspace.ts";

/** The fields that are checked, of either `tx` or `tx_search`. */
export interface Answer {
  readonly hash?: string;
  readonly total_count?: string;
  readonly txs?: readonly unknown[];
}

/** A `quorate rpc-gateway` process. */
export class Gateway {
  private constructor(
    private readonly id: NamedProcess,
    private readonly home: string,
    private readonly url: string,
  ) {}

  /** A later one of the same name has the same home. */
  static async start(
    workspace: Workspace,
    name: string,
    genesis: Genesis,
    replicaPort: number,
  ): Promise<Gateway> {
    const [home, address] = [join(workspace.folder, name), `127.0.0.1:${await freePort()}`];
    const config = `[rpc]\nladdr = "tcp://${address}"\n[site]\nreplicas = ["tcp://127.0.0.1:${replicaPort}"]\n`;
    mkdirSync(join(home, "config"), { recursive: true });
    writeFileSync(join(home, "config/config.toml"), config);
    writeFileSync(join(home, "config/genesis.json"), renderGenesis(genesis));
    const command = commandOf(quorateBinary(), ["rpc-gateway", "--home", home]);
    const id = await workspace.start(name, ...command);
    return new Gateway(id, home, `http://${address}`);
  }

  get cpuMs(): number {
    return statOf(this.id)?.cpuMs ?? Number.NaN;
  }

  get memory(): Memory {
    return memoryOf(this.id) as Memory;
  }

  get indexBytes(): number {
    return statSync(join(this.home, "data/index/data.mdb")).size;
  }

  async call(method: string, params: object): Promise<Answer> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const response = await fetch(this.url, { method: "POST", body });
    const { result, error } = (await response.json()) as {
      result: Answer;
      error?: { data: string };
    };
    if (error) throw new Error(`${method}: ${error.data}`);
    return result;
  }

  /** Until the index has every block, and has finished merging. */
  async settle(): Promise<void> {
    const probe = { query: "tx.height = 0" };
    while (!(await this.call("tx_search", probe).catch(() => undefined))) {
      if (!isRunning(this.id)) throw new Error("the gateway has died");
      await sleep(100);
    }
    for (let before = -Infinity; this.cpuMs - before > 20; await sleep(1000)) before = this.cpuMs;
  }

  stop(): Promise<void> {
    return stopAll([this.id]);
  }
}
