import type { Application } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { nodeIdOf, type PrivateKey, utf8 } from "@quorate/crypto";
import { EvidencePool } from "@quorate/evidence-pool";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { BLANK_SIGNING_RECORD, FileSigner, startNode } from "@quorate/replica";
import type { Config } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import { ManualClock, type TestContext, testContext } from "@quorate/testkit";
import {
  type Client,
  createLocalPeerHub,
  createLocalSite,
  type LocalPeerHub,
  type PeerNetwork,
} from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import type { Genesis } from "@quorate/types";

const RECORD_PATH = "data/priv_validator_state.json";
const STEP_MS = 50;
const PATIENCE_MS = 120_000;
const SETTINGS = {
  consensus: { createEmptyBlocksIntervalMs: 100, timeoutProposeMs: 100, timeoutPrecommitMs: 10 },
  storage: { snapshotInterval: 5 },
};

export interface NodeOptions {
  readonly key: PrivateKey;
  readonly signs?: boolean;
  readonly disk?: Disk;
  readonly statesync?: Partial<Config["statesync"]>;
  wrapApplication?(application: Application): Application;
  wrapNetwork?(network: PeerNetwork): PeerNetwork;
}

export interface Node {
  readonly id: string;
  readonly context: TestContext;
  readonly chain: Client<typeof ChainDefinition>;
  height(): Promise<number>;
  submit(tx: Uint8Array): Promise<unknown>;
}

/** Real replicas, each with a kvstore and both pools, on one manual clock and in-process links. */
export class Cluster {
  readonly clock: ManualClock;
  readonly hub: LocalPeerHub;
  readonly #contexts: TestContext[] = [];
  readonly #stops: (() => unknown)[] = [];

  constructor(
    private readonly genesis: Genesis,
    startNs: bigint = genesis.time,
  ) {
    this.clock = new ManualClock(startNs);
    this.hub = createLocalPeerHub({ clock: this.clock });
  }

  async add(options: NodeOptions): Promise<Node> {
    const { key, signs, disk, statesync = {}, wrapApplication, wrapNetwork } = options;
    const { clock, genesis, hub } = this;
    const id = nodeIdOf(key.publicKey);
    const context = testContext({ clock, disk, config: { ...SETTINGS, statesync } });
    const site = createLocalSite({ clock });
    const app = await openApplication("kvstore", context.disk, context.config.storage);
    if (signs) await context.disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
    const replica = await startNode(context, {
      genesis,
      site,
      application: wrapApplication?.(app.application) ?? app.application,
      signer: signs ? await FileSigner.open(key, context.disk, RECORD_PATH) : undefined,
      openNetwork: () => wrapNetwork?.(hub.network(id)) ?? hub.network(id),
    });
    const mempool = await Mempool.open(context, site.bus);
    site.serve(MempoolDefinition, mempool.calls);
    const evidence = await EvidencePool.open(context, site);
    site.serve(EvidencePoolDefinition, evidence.calls);
    this.#contexts.push(context);
    this.#stops.push(...[replica, mempool, evidence].map((service) => () => service.stop()));
    const [chain, pool] = [site.connect(ChainDefinition), site.connect(MempoolDefinition)];
    return {
      id,
      context,
      chain,
      height: async () => (await chain.status({})).latest?.header?.height ?? 0,
      submit: (tx) => pool.submit({ txs: [tx], skipResults: true }),
    };
  }

  /** Throws what any node has failed with. */
  async advance(durationMs: number = STEP_MS): Promise<void> {
    await this.clock.advance(durationMs);
    for (const { failures } of this.#contexts) if (failures.length > 0) throw failures[0];
  }

  async reach(node: Node, height: number): Promise<void> {
    for (let waitedMs = 0; (await node.height()) < height; waitedMs += STEP_MS) {
      if (waitedMs > PATIENCE_MS) {
        const cause = node.context.logs.slice(-5);
        throw new Error(`the replica never reaches height ${height}`, { cause });
      }
      await this.advance();
    }
  }

  async stop(): Promise<void> {
    try {
      await this.advance(0);
    } finally {
      for (const stop of this.#stops.splice(0)) await stop();
    }
  }
}
