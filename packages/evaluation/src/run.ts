import { NO_BYTES, toHex } from "@quorate/crypto";
import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import { defaultConfig } from "@quorate/runtime";
import { CHAIN_ID, Random, Scheduler, START_TIME, validatorKey } from "@quorate/simulator/devices";
import { topics } from "@quorate/transport";
import { DEFAULT_PARAMS, type Genesis } from "@quorate/types";
import { Clients } from "./clients.ts";
import { type Layout, layOut } from "./layout.ts";
import { Node, type Setting } from "./node.ts";
import type { RunOptions } from "./options.ts";
import { COST_MS, type Timeline } from "./processor.ts";
import { figuresOf, mean, type Result, type Sample, workOf } from "./result.ts";
import { type Row, TIMEOUTS } from "./rows.ts";
import { shareSignatureChecks, watchSignatureChecks } from "./shortcuts/shared-checks.ts";
import { passVotesByReference } from "./shortcuts/votes-by-reference.ts";

/** Several times the longest height that the paper saw. */
const STALL_MS = 180_000;

function genesisOf(keys: number): Genesis {
  return {
    chainId: CHAIN_ID,
    time: START_TIME,
    initialHeight: 1,
    params: DEFAULT_PARAMS,
    validators: Array.from({ length: keys }, (_, index) => {
      return { publicKey: validatorKey(index).key.publicKey, power: 1n, name: "" };
    }),
    appHash: NO_BYTES,
    appState: NO_BYTES,
  };
}

class Run {
  readonly samples: Sample[] = [];
  forkedAtHeight: number | undefined;
  readonly #timeline: Timeline = { scheduler: new Scheduler(), running: undefined };
  readonly #nodes: ReadonlyMap<number, Node>;
  readonly #clients: Clients;
  readonly #hashes = new Map<number, string>();
  /** The transactions of the block that the observer is executing. */
  #txs: readonly Uint8Array[] = [];
  #signatureChecks = 0;
  #failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly row: Row,
    private readonly layout: Layout,
    private readonly options: RunOptions,
  ) {
    const config = defaultConfig("/memory");
    const setting: Setting = {
      timeline: this.#timeline,
      random: new Random(options.seed, 1),
      config: { ...config, consensus: { ...config.consensus, ...TIMEOUTS[row.timeouts] } },
      genesis: genesisOf(row.keys),
      options,
      finalized: (place, block) => this.#finalized(place, block),
      fail: this.#fail,
    };
    const places = [...layout.keys.keys(), layout.observer];
    this.#nodes = new Map(places.map((place) => [place, new Node(place, setting)]));
    this.#clients = new Clients(this.#node(layout.observer), this.#fail);
  }

  async finish(): Promise<void> {
    const shortcuts = this.options.shortcuts
      ? [shareSignatureChecks(), passVotesByReference()]
      : [];
    const stopWatching = watchSignatureChecks(() => {
      this.#signatureChecks++;
      this.#timeline.running?.charge(COST_MS.signatureCheck);
    });
    try {
      this.#start().catch(this.#fail);
      await this.#timeline.scheduler.run(() => this.#isOver());
    } finally {
      for (const undo of [stopWatching, ...shortcuts]) undo();
    }
    if (this.#failure) throw this.#failure.error;
  }

  #isOver(): boolean {
    if (this.#timeline.scheduler.nowMs > (this.samples.at(-1)?.atMs ?? 0) + STALL_MS) {
      this.#fail(new Error(`the chain stalled after height ${this.samples.length}`));
    }
    const isComplete = this.samples.length >= this.row.warmUp + this.row.heights;
    return isComplete || this.#failure !== undefined || this.forkedAtHeight !== undefined;
  }

  readonly #fail = (error: unknown): void => {
    this.#failure ??= { error };
  };

  #node(place: number): Node {
    return this.#nodes.get(place) as Node;
  }

  async #start(): Promise<void> {
    const { keys, routes, observer } = this.layout;
    await Promise.all(
      [...this.#nodes.values()].map((node) => {
        const key = keys.get(node.place);
        return node.start(key === undefined ? undefined : validatorKey(key).key);
      }),
    );
    for (const [from, to] of routes) this.#node(from).port.dial(this.#node(to).port);
    this.#node(observer).site.bus.subscribe(topics.blockCommitted, () => {
      this.#observe().catch(this.#fail);
    });
  }

  #finalized(place: number, { height, hash, txs }: RequestFinalizeBlock): void {
    const first = this.#hashes.get(height) ?? toHex(hash);
    this.#hashes.set(height, first);
    if (first !== toHex(hash)) this.forkedAtHeight ??= height;
    if (place === this.layout.observer) this.#txs = txs;
  }

  async #observe(): Promise<void> {
    const { keys, observer } = this.layout;
    const nodes = [...this.#nodes.values()];
    const signatureChecks = this.#signatureChecks / nodes.length;
    const works = nodes.map(({ port, processor: { busyMs } }) => {
      return { ...port.received, busyMs, signatureChecks };
    });
    this.samples.push({
      atMs: this.#timeline.scheduler.nowMs,
      latenciesMs: this.#clients.committed(this.#txs),
      work: workOf((kind) => mean(works.map((work) => work[kind]))),
      failedRounds: await this.#node(observer).failedRounds(),
    });
    if (this.samples.length > 1) return;
    this.#clients.start(
      this.row.clients,
      nodes.filter(({ place }) => keys.has(place)),
    );
  }
}

/** Rejects if a node fails, a peer is banned, a transaction is refused or repeated, or the chain stalls. */
export async function runRow(row: Row, options: RunOptions): Promise<Result> {
  const layout = layOut(row, options.seed);
  const run = new Run(row, layout, options);
  await run.finish();
  const { forkedAtHeight, samples } = run;
  if (forkedAtHeight !== undefined && !row.sharesKeys) {
    throw new Error(`correct validators forked at height ${forkedAtHeight}`);
  }
  return {
    row,
    options,
    peersPerNode: (2 * layout.routes.length) / (layout.keys.size + 1),
    forkedAtHeight,
    figures: figuresOf(samples.slice(row.warmUp - 1)),
  };
}
