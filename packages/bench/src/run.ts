import { setTimeout as sleep } from "node:timers/promises";
import { type Network, whileStarting } from "./engines/network.ts";
import { BlockFollower, latestHeight } from "./load/block-follower.ts";
import { LoadGenerator, type LoadOptions } from "./load/generator.ts";
import { RpcClient } from "./load/rpc-client.ts";
import type { Scenario } from "./scenarios.ts";
import { assertRunning, cpuMsOf, MemoryWatch, type ProcessMemory } from "./watch.ts";
import { type Edge, type Latency, latencyIn, type WindowFigures, windowFigures } from "./window.ts";
import { Workspace } from "./workspace.ts";

/** A chain counts as idle, and no longer as starting, when every site has this many blocks. */
const IDLE_HEIGHT = 4;

export interface RunOptions extends LoadOptions {
  readonly seconds: number;
  readonly warmUp: number;
}

export interface Run extends WindowFigures {
  readonly latency: Latency | undefined;
  /** Refused transactions by reason, those of the warm-up included. */
  readonly refusals: Readonly<Record<string, number>>;
  readonly memory: readonly ProcessMemory[];
}

async function idleHeight(site: RpcClient): Promise<number> {
  const height = await latestHeight(site);
  if (height < IDLE_HEIGHT) throw new Error(`${site.url} is at height ${height}`);
  return height;
}

async function measure(
  { processes }: Network,
  sites: readonly RpcClient[],
  options: RunOptions,
  interrupt: AbortSignal,
): Promise<Run> {
  const heights = await whileStarting(processes, interrupt, () =>
    Promise.all(sites.map(idleHeight)),
  );
  const memory = new MemoryWatch(processes);
  const follower = new BlockFollower(sites[0] as RpcClient, heights[0] as number);
  const generator = new LoadGenerator(sites, options);
  follower.on("boundary", ({ committedTxs }) => generator.allowance.setCommitted(committedTxs));

  const finished = new AbortController();
  const signal = AbortSignal.any([interrupt, finished.signal]);
  for (const task of [memory, follower, generator]) {
    task.run(signal).catch((error: unknown) => finished.abort(error));
  }

  async function edgeAfter(seconds: number): Promise<Edge> {
    await sleep(seconds * 1000, undefined, { signal });
    const boundary = await follower.nextBoundary(signal);
    const { user, system } = process.cpuUsage();
    return { ...boundary, engineCpuMs: cpuMsOf(processes), generatorCpuMs: (user + system) / 1000 };
  }

  try {
    const start = await edgeAfter(options.warmUp);
    const end = await edgeAfter(options.seconds);
    // The load goes on meanwhile, so that the last samples meet what the others met.
    await generator.samplesAnswered();
    signal.throwIfAborted();
    return {
      ...windowFigures(start, end),
      latency: latencyIn(generator.samples, start, end),
      refusals: Object.fromEntries(generator.refusals),
      memory: memory.sample(),
    };
  } catch (error) {
    // A death is the likeliest cause of any other fault, and so says more.
    assertRunning(processes);
    const [refusal] = generator.refusals.keys();
    const { message } = (signal.aborted ? signal.reason : error) as Error;
    throw new Error(refusal ? `${message} (first refusal: ${refusal})` : message);
  } finally {
    finished.abort();
  }
}

/** Starts a fresh network, measures it, and leaves nothing behind. */
export async function runOnce(
  scenario: Scenario,
  binary: string,
  options: RunOptions,
  interrupt: AbortSignal,
): Promise<Run> {
  const workspace = new Workspace();
  let sites: RpcClient[] = [];
  try {
    const network = await scenario.start(binary, workspace, interrupt);
    sites = network.gateways.map((url) => new RpcClient(url));
    return await measure(network, sites, options, interrupt);
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${workspace.logTails()}`.trim());
  } finally {
    for (const site of sites) site.close();
    await workspace.close();
  }
}
