import { setTimeout as sleep } from "node:timers/promises";
import { BlockFollower, type Boundary, latestHeight } from "./block-follower.ts";
import { LoadGenerator, type LoadOptions } from "./generator.ts";
import { LoadError } from "./load-error.ts";
import { RpcClient } from "./rpc-client.ts";
import { type Edge, type Latency, latencyIn, type WindowFigures, windowFigures } from "./window.ts";

export interface MeasureOptions extends LoadOptions {
  /** The load is spread over these. Blocks are read from the first. */
  readonly urls: readonly string[];
  readonly warmUpSeconds: number;
  /** The window is longer, by the wait for a block. */
  readonly seconds: number;
  /** The window also stays open for this many blocks, up to three times its length. */
  readonly leastBlocks?: number;
}

export interface Observer {
  /** As the window opens, and as it closes. */
  onEdge?(boundary: Boundary): void;
  onBlock?(boundary: Boundary): void;
}

/** The counts of what was not accepted include the warm-up. */
export interface LoadReport extends WindowFigures {
  readonly latency: Latency | undefined;
  readonly refusals: Readonly<Record<string, number>>;
  readonly failures: Readonly<Record<string, number>>;
  readonly unsent: number;
}

async function startingHeight(sites: readonly RpcClient[]): Promise<number> {
  const [height = 0] = await Promise.all(sites.map(latestHeight));
  if (height === 0) throw new LoadError(`${sites[0]?.url} has no block yet`);
  return height;
}

async function measure(
  sites: readonly RpcClient[],
  options: MeasureOptions,
  interrupt: AbortSignal,
  observer: Observer,
): Promise<LoadReport> {
  const follower = new BlockFollower(sites[0] as RpcClient, await startingHeight(sites));
  const generator = new LoadGenerator(sites, options);
  follower.on("boundary", (boundary) => {
    generator.allowance.setCommitted(boundary.committedTxs);
    observer.onBlock?.(boundary);
  });
  const finished = new AbortController();
  const signal = AbortSignal.any([interrupt, finished.signal]);
  for (const task of [follower, generator]) {
    task.run(signal).catch((error: unknown) => finished.abort(error));
  }

  async function edgeAfter(seconds: number, leastHeight = 0): Promise<Edge> {
    const latestMs = performance.now() + 3 * seconds * 1000;
    await sleep(seconds * 1000, undefined, { signal });
    let boundary: Boundary;
    do boundary = await follower.nextBoundary(signal);
    while (boundary.height < leastHeight && performance.now() < latestMs);
    const { user, system } = process.cpuUsage();
    observer.onEdge?.(boundary);
    return { ...boundary, sentTxs: generator.sentTxs, cpuMs: (user + system) / 1000 };
  }

  try {
    const start = await edgeAfter(options.warmUpSeconds);
    const end = await edgeAfter(options.seconds, start.height + (options.leastBlocks ?? 0));
    // The load goes on meanwhile, so that the last samples meet what the others met.
    await generator.answered();
    signal.throwIfAborted();
    return {
      ...windowFigures(start, end),
      latency: latencyIn(generator.samples, start, end),
      refusals: generator.refusals.counts(),
      failures: generator.failures.counts(),
      unsent: generator.unsentTxs,
    };
  } catch (error) {
    const cause: unknown = signal.aborted ? signal.reason : error;
    const [refusal] = Object.keys(generator.refusals.counts());
    if (!(cause instanceof LoadError && refusal)) throw cause;
    throw new LoadError(`${cause.message} (first refusal: ${refusal})`);
  } finally {
    finished.abort();
  }
}

/** Puts a network under load, and counts what its blocks contain between two block boundaries. */
export async function measureLoad(
  options: MeasureOptions,
  interrupt: AbortSignal,
  observer: Observer = {},
): Promise<LoadReport> {
  const sites = options.urls.map((url) => new RpcClient(url));
  try {
    return await measure(sites, options, interrupt, observer);
  } finally {
    for (const site of sites) site.close();
  }
}
