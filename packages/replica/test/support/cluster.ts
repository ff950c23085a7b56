import { openApplication } from "@quorate/apps";
import { nodeIdOf, utf8 } from "@quorate/crypto";
import { EvidencePool } from "@quorate/evidence-pool";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { createMemoryDisk } from "@quorate/storage";
import { ManualClock, testContext, testKeys } from "@quorate/testkit";
import { createLocalPeerHub, createLocalSite } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import { DEFAULT_PARAMS, decodeBlock } from "@quorate/types";
import { expect, onTestFinished } from "vitest";
import { BLANK_SIGNING_RECORD, FileSigner, startNode } from "../../src/index.ts";

export const RECORD_PATH = "data/priv_validator_state.json";
export const CHAIN_ID = "test-chain";

/** A replica with its own disk, site and mempool. It can be stopped and started again. */
export class Node {
  disk = createMemoryDisk();
  running = undefined;
  /** How far this node's clock is ahead of the cluster's, in nanoseconds. */
  clockSkew = 0n;
  /** Takes effect at the next start. */
  wrapSigner = (signer) => signer;
  wrapNetwork = (network) => network;

  constructor(
    cluster,
    key,
    { sentry = false, config = {}, wrapApp = (app) => app, hides = [], withEvidence = true },
  ) {
    Object.assign(this, { cluster, key, sentry, config, wrapApp, hides, withEvidence });
    this.id = nodeIdOf(key.publicKey);
  }

  async start() {
    const { clock: shared, hub, genesis } = this.cluster;
    const clock = {
      now: () => shared.now() + this.clockSkew,
      elapsedMs: () => shared.elapsedMs(),
      after: (delayMs, callback) => shared.after(delayMs, callback),
    };
    const config = { ...this.config, p2p: { privatePeerIds: this.hides } };
    const context = testContext({ clock, disk: this.disk, config });
    if (!this.context) await this.disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
    this.context = context;
    this.site = createLocalSite({ clock });
    this.chain = this.site.connect(ChainDefinition);
    const app = await openApplication("kvstore", this.disk, context.config.storage);
    const replica = await startNode(context, {
      genesis,
      application: this.wrapApp(app.application),
      signer: this.sentry
        ? undefined
        : this.wrapSigner(await FileSigner.open(this.key, this.disk, RECORD_PATH)),
      openNetwork: () => this.wrapNetwork(hub.network(this.id, { privatePeerIds: this.hides })),
      site: this.site,
    });
    const mempool = await Mempool.open(context, this.site.bus);
    this.site.serve(MempoolDefinition, mempool.calls);
    this.running = { replica, mempool };
    if (this.withEvidence) await this.startEvidence();
  }

  async startEvidence() {
    this.running.evidence = await EvidencePool.open(this.context, this.site);
    this.site.serve(EvidencePoolDefinition, this.running.evidence.calls);
  }

  async stop() {
    const { running } = this;
    this.running = undefined;
    await running?.replica.stop();
    await running?.mempool.stop();
    await running?.evidence?.stop();
  }

  async height() {
    return (await this.chain.status({})).latest?.header.height ?? 0;
  }

  async earliest() {
    return (await this.chain.status({})).earliest?.header.height;
  }

  logged(msg) {
    return this.context.logs.filter((line) => line.msg === msg);
  }

  async block(height) {
    return decodeBlock((await this.chain.block({ height })).block);
  }

  /** The mempool answers only once the replica has attached to it, which takes a moment. */
  async submit(...texts) {
    const txs = texts.map(utf8);
    await this.site.connect(MempoolDefinition).submit({ txs, skipResults: false });
  }

  async read(key) {
    const { value } = await this.chain.appQuery({
      data: utf8(key),
      path: "",
      height: 0,
      prove: false,
    });
    return new TextDecoder().decode(value);
  }
}

/** Replicas on one manual clock, joined by in-process links. */
export class Cluster {
  clock = new ManualClock();
  hub = createLocalPeerHub({ clock: this.clock });
  nodes = [];

  constructor(validatorCount = 4, genesis = {}) {
    this.keys = testKeys(validatorCount + 8);
    this.genesis = {
      chainId: CHAIN_ID,
      time: this.clock.now(),
      initialHeight: 1,
      params: DEFAULT_PARAMS,
      validators: this.keys
        .slice(0, validatorCount)
        .map(({ publicKey }) => ({ publicKey, power: 10n, name: "" })),
      appHash: new Uint8Array(),
      appState: new Uint8Array(),
      ...genesis,
    };
    onTestFinished(() => Promise.all(this.nodes.map((node) => node.stop())));
  }

  /** Takes the next key, unless given one. The first keys are the validators'. */
  async add({ key = this.keys[this.nodes.length], ...options } = {}) {
    const node = new Node(this, key, options);
    this.nodes.push(node);
    await node.start();
    return node;
  }

  /** A key that is no genesis validator's, and that no node has. */
  nextSpareKey() {
    const spare = this.keys.slice(this.genesis.validators.length);
    return spare.find((key) => !this.nodes.some((node) => node.key === key));
  }

  async addMesh(count, options = {}) {
    const added = [];
    while (added.length < count) {
      const node = await this.add(options);
      for (const other of added) this.hub.connect(node.id, other.id);
      added.push(node);
    }
    return added;
  }

  /** Moves time on until the condition holds, and returns how long that took. */
  async until(condition, limitMs = 120_000) {
    const startMs = this.clock.elapsedMs();
    await this.clock.advance(0);
    while (!(await condition())) {
      expect(this.nodes.flatMap(({ context }) => context.failures)).toEqual([]);
      if (this.clock.elapsedMs() - startMs > limitMs) throw new Error(`never: ${condition}`);
      await this.clock.advance(50);
    }
    return this.clock.elapsedMs() - startMs;
  }

  reach(height, nodes = this.nodes.filter(({ running }) => running)) {
    return this.until(async () => {
      const heights = await Promise.all(nodes.map((node) => node.height()));
      return heights.every((reached) => reached >= height);
    });
  }
}
