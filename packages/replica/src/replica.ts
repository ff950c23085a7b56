import type { Application } from "@quorate/abci";
import { addressOf, toHex } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";
import { ChainDefinition } from "@quorate/proto/chain";
import type { JustificationQuestion, Justifications } from "@quorate/proto/fork";
import {
  messageOf,
  type Readiness,
  type RunningService,
  type ServiceContext,
} from "@quorate/runtime";
import { type PeerNetwork, type Site, topics } from "@quorate/transport";
import type { Genesis, Vote } from "@quorate/types";
import { Durability } from "./app/durability.ts";
import type { ChainState } from "./chain/state.ts";
import { Driver } from "./driver.ts";
import { Joining } from "./duties/joining.ts";
import { idlePauseMs } from "./duties/pace.ts";
import { Pacer } from "./duties/pacer.ts";
import { forkCalls } from "./fork/fork-service.ts";
import { Halt } from "./fork/halt.ts";
import { haltingSigner } from "./fork/halting-signer.ts";
import { ownJustifications, polkasOf } from "./fork/justifications.ts";
import { DecidedBlocks } from "./gossip/decided-blocks.ts";
import { Gossip } from "./gossip/gossip.ts";
import { RecentTxs } from "./gossip/recent-txs.ts";
import { Relay } from "./gossip/relay.ts";
import { type Opened, openStores } from "./open.ts";
import { Pruner } from "./pruner.ts";
import { BlockReporter } from "./report/block-reporter.ts";
import { readinessOf } from "./report/health.ts";
import { createMetrics, type ReplicaMetrics } from "./report/metrics.ts";
import type { Signer } from "./signing/signer.ts";
import { chainService } from "./site/chain-service.ts";
import { EvidenceLink } from "./site/evidence-link.ts";
import { MempoolLink } from "./site/mempool-link.ts";
import { answer } from "./sync/answers.ts";
import { Tasks } from "./tasks.ts";
import { roundState } from "./watch/round-state.ts";
import { RoundWatch } from "./watch/round-watch.ts";

/** With the context's clock and disk, this is all the I/O that a replica has. */
export interface ReplicaPorts {
  readonly genesis: Genesis;
  readonly application: Application;
  /** Undefined for a sentry. */
  readonly signer: Signer | undefined;
  readonly network: PeerNetwork;
  readonly site: Site;
}

/** Wires the replica's parts together, and starts and stops them. */
class Replica implements RunningService {
  readonly #tasks: Tasks;
  readonly #metrics: ReplicaMetrics;
  readonly #mempool: MempoolLink;
  readonly #evidence: EvidenceLink;
  readonly #halt: Halt;
  readonly #pacer: Pacer;
  readonly #driver: Driver;
  readonly #durability: Durability;
  readonly #pruner: Pruner;
  readonly #relay: Relay;
  readonly #gossip: Gossip;
  readonly #watch: RoundWatch;
  readonly #stops: (() => unknown)[] = [];
  #isSettling = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly ports: ReplicaPorts,
    private readonly opened: Opened,
  ) {
    const { site, signer, network } = ports;
    const { clock, logger } = context;
    const { app, store, database, wal } = opened;
    this.#watch = new RoundWatch(context, network.self.id, () => this.#driver);
    const tasks = new Tasks((error) => {
      this.#stopTimers();
      context.fail(error);
    });
    const metrics = createMetrics(context.metrics, signer && addressOf(signer.publicKey));
    const reporter = new BlockReporter(metrics, logger, clock);
    const decided = new DecidedBlocks(store, clock);
    const recent = new RecentTxs(() => this.#gossip.awaitsTxs && this.#changed());
    const config = context.config.consensus;
    metrics.idleInterval.set(idlePauseMs(config) / 1000);
    reporter.reportState(opened.state);
    const shared = {
      clock,
      config,
      logger,
      site,
      app,
      store,
      recent,
      later: tasks.watch,
      inTurn: tasks.inTurn.bind(tasks),
      changed: this.#changed,
    };
    const mempool = new MempoolLink({
      ...shared,
      maxTxBytes: context.config.mempool.maxTxBytes,
      isValidator: Boolean(signer),
      state: this.#state,
    });
    const evidence = new EvidenceLink({ ...shared, database });
    const joining = new Joining({
      ...shared,
      signer,
      peerHeights: () => this.#gossip.peerHeights(),
      isPast: (height) => this.#gossip.blockSync.isPast(height),
    });
    const announce = (): void =>
      site.bus.publish(topics.blockCommitted, { height: this.#durableState().lastHeight });
    const durability = new Durability({ ...shared, database, advanced: announce });
    const pruner = new Pruner({
      ...shared,
      ...context.config.storage,
      state: this.#state,
      appHeight: () => durability.appHeight,
    });
    const halt = new Halt({ ...shared, metrics, state: this.#state, halted: this.#onFork });
    const pacer = new Pacer({ ...shared, mempool, evidence, joining });
    const view: Driver = new Driver(opened.state, opened.recovered, {
      ...shared,
      decided,
      durability,
      isSyncing: () => this.#gossip.blockSync.isStreaming,
      tasks,
      pacer,
      halt,
      voting: signer &&
        wal && { ...shared, mempool, evidence, wal, signer: haltingSigner(signer, halt) },
      conflict: (first, second) => this.#onConflict(first, second),
      reached: (line) => {
        metrics.rules.inc({ line });
        this.#watch.look(line);
      },
      committed(height, sealed, round, executeMs) {
        // A node that is catching up sees only the deciding round.
        const sawRounds = height.core.votes.hasQuorumForAnything("precommit", 0);
        if (joining.hasJoined || sawRounds) reporter.reportMissedTurns(height, round, config);
        reporter.report(sealed, height.chain, round, executeMs);
        reporter.reportState(view.current.chain);
        recent.forget(sealed.txHashes);
        mempool.announceBlocks();
        if (!durability.laggingState) announce();
        evidence.reportNow();
        pruner.committed(sealed.block.header.height, app.retainHeight);
      },
    });
    const relay = new Relay(site.bus, recent, network.self.id, context.config.p2p.privatePeerIds);
    const lastHeight = (): number => view.current.chain.lastHeight;
    const archive = {
      store,
      logger,
      application: ports.application,
      lastHeight,
      justifications: this.#justifications,
    };
    this.#gossip = new Gossip({
      ...shared,
      view,
      decided,
      halt,
      relay,
      metrics,
      answer: (question) => answer(question, archive),
      fail: tasks.fail,
    });
    this.#durability = durability;
    this.#pruner = pruner;
    this.#tasks = tasks;
    this.#metrics = metrics;
    this.#mempool = mempool;
    this.#evidence = evidence;
    this.#halt = halt;
    this.#pacer = pacer;
    this.#driver = view;
    this.#relay = relay;
  }

  async start(): Promise<void> {
    const { site, signer, network } = this.ports;
    const reads = chainService({
      ...this.opened,
      halt: this.#halt,
      forkCalls: forkCalls({
        halt: this.#halt,
        justifications: this.#justifications,
        peers: () => this.#gossip.peers.values(),
      }),
      self: network.self,
      validatorKey: signer?.publicKey,
      state: this.#durableState,
      chainOnDisk: () => this.#durability.chainOnDisk(),
      links: () => this.#gossip.peers.keys(),
      isCatchingUp: () => this.#gossip.blockSync.isBehind,
      roundState: ({ inFull }) =>
        roundState(this.#driver, this.#gossip.peers.values(), this.context.clock, inFull),
      roundEvents: (cursor) => this.#watch.eventsAfter(cursor),
    });
    this.#stops.push(
      site.serve(ChainDefinition, reads),
      this.#mempool.start(),
      this.#evidence.start(Boolean(signer)),
      this.#relay.start(network.self.channels),
    );
    this.#driver.start();
    this.#changed();
    await network.start(this.#gossip);
  }

  readiness(): Readiness {
    if (this.#tasks.ended) return { ready: false, why: "stopped" };
    // A seed hands out addresses, and need not follow the chain.
    if (this.context.config.p2p.seedMode && this.#gossip.peers.size === 0) return { ready: true };
    return readinessOf(this.#halt, this.#driver, this.#gossip, this.context.clock.elapsedMs());
  }

  async stop(): Promise<void> {
    const finished = this.#tasks.end();
    this.#stopTimers();
    await Promise.all([...this.#stops.splice(0).map((stop) => stop()), this.ports.network.stop()]);
    await finished;
    // The last task may have set timers.
    this.#stopTimers();
    // What a failed disk cannot take is synced or replayed at the next start.
    await this.#durability.flush().catch((error) => this.context.logger.error(messageOf(error)));
    await Promise.all([this.opened.wal?.close(), this.opened.database.close()]);
  }

  #stopTimers(): void {
    this.#driver.stop();
    this.#gossip.stop();
    this.#pruner.stop();
  }

  readonly #state = (): ChainState => this.#driver.current.chain;

  /** Clients and the index are shown only what is on disk. */
  readonly #durableState = (): ChainState => this.#durability.laggingState ?? this.#state();

  /** Acts once on all the changes of a moment, such as the messages of one frame. */
  readonly #changed = (): void => {
    this.#watch.look();
    if (this.#isSettling) return;
    this.#isSettling = true;
    this.#tasks.watch(Promise.resolve().then(() => this.#settle()));
  };

  #settle(): void {
    if (this.#tasks.ended) return;
    if (!this.#halt.fork) {
      this.#gossip.rebuild();
      this.#gossip.blockSync.update();
      this.#pacer.reconsider();
    }
    this.#isSettling = false;
    this.#gossip.flush();
    const { round, votes, slots } = this.#driver.current;
    this.#metrics.chain.progressed(round, this.#gossip.blockSync.isBehind);
    this.#metrics.firstBlock.set(this.opened.store.firstBlock);
    this.#metrics.heldVotes.set(votes.all.length);
    this.#metrics.heldBlocks.set(slots.size);
  }

  readonly #justifications = (question: JustificationQuestion): Justifications =>
    ownJustifications(question, this.opened.store, this.#driver.current);

  readonly #onFork = (fork: Fork): Promise<void> => {
    this.#driver.stop();
    // Both branches are needed for the recovery.
    this.#pruner.stop();
    this.#changed();
    return this.opened.store.saveFork(fork, polkasOf(this.#driver.current));
  };

  #onConflict(first: Vote, second: Vote): void {
    const { height, round, type, validatorAddress } = first;
    const validator = toHex(validatorAddress);
    this.context.logger.warn({ validator, height, round, type }, "a validator voted twice");
    this.#metrics.conflicts.inc();
    this.#evidence.keep(first, second);
  }
}

/** Recovers from disk, and then follows the chain, voting if it has a signer and is a validator. */
export async function startReplica(
  context: ServiceContext,
  ports: ReplicaPorts,
): Promise<RunningService> {
  const opened = await openStores(ports.genesis, ports.application, ports.signer, context);
  const replica = new Replica(context, ports, opened);
  try {
    await replica.start();
  } catch (error) {
    await replica.stop();
    throw error;
  }
  return replica;
}
