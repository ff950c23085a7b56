import { addressOf } from "@quorate/crypto";
import type { JustificationQuestion, Justifications } from "@quorate/proto/fork";
import type { ServiceContext } from "@quorate/runtime";
import { Durability } from "./app/durability.ts";
import type { ChainState } from "./chain/state.ts";
import { Driver } from "./driver.ts";
import { Joining } from "./duties/joining.ts";
import { idlePauseMs } from "./duties/pace.ts";
import { Pacer } from "./duties/pacer.ts";
import { Branches } from "./fork/branches.ts";
import { Halt } from "./fork/halt.ts";
import { haltingSigner } from "./fork/halting-signer.ts";
import { ownJustifications } from "./fork/justifications.ts";
import { DecidedBlocks } from "./gossip/decided-blocks.ts";
import { Gossip } from "./gossip/gossip.ts";
import { Peers } from "./gossip/peers.ts";
import { RecentTxs } from "./gossip/recent-txs.ts";
import { Relay } from "./gossip/relay.ts";
import { VoteIntake } from "./gossip/vote-intake.ts";
import type { Opened } from "./open.ts";
import type { Parts, ReplicaPorts } from "./parts.ts";
import { Pruner } from "./pruner.ts";
import type { Reactions } from "./reactions.ts";
import { BlockReporter } from "./report/block-reporter.ts";
import { createMetrics } from "./report/metrics.ts";
import { EvidenceLink } from "./site/evidence-link.ts";
import { MempoolLink } from "./site/mempool-link.ts";
import { answer } from "./sync/answers.ts";
import { Backfill } from "./sync/backfill.ts";
import { BlockSync } from "./sync/block-sync.ts";
import { Tasks } from "./tasks.ts";
import { RoundWatch } from "./watch/round-watch.ts";

/** Makes the replica's parts and wires them together. It starts none of them. */
export function assemble(
  context: ServiceContext,
  ports: ReplicaPorts,
  opened: Opened,
  on: Reactions,
): Parts {
  const { site, signer, network, application } = ports;
  const { clock, logger, config } = context;
  const { app, store, database, wal } = opened;
  const state = (): ChainState => driver.current.chain;

  const watch = new RoundWatch(context, network.self.id, () => driver);
  const metrics = createMetrics(context.metrics, signer && addressOf(signer.publicKey));
  const reporter = new BlockReporter(metrics, logger, clock);
  metrics.idleInterval.set(idlePauseMs(config.consensus) / 1000);
  reporter.reportState(opened.state);

  const tasks = new Tasks(on.failed);
  const decided = new DecidedBlocks(store, clock);
  const recent = new RecentTxs(() => gossip.awaitsTxs && on.changed());
  const peers: Peers = new Peers({
    metrics,
    left: (peer) => blockSync.downloads.discardFrom(peer),
    changed: on.changed,
    fail: tasks.fail,
  });
  const shared = {
    clock,
    config: config.consensus,
    logger,
    site,
    app,
    store,
    peers,
    recent,
    later: tasks.watch,
    inTurn: tasks.inTurn.bind(tasks),
    changed: on.changed,
  };

  const { maxTxBytes } = config.mempool;
  const mempool = new MempoolLink({ ...shared, maxTxBytes, isValidator: Boolean(signer), state });
  const evidence = new EvidenceLink({ ...shared, database });
  const joining = new Joining({
    ...shared,
    signer,
    isPast: (height) => blockSync.isPast(height),
  });
  const durability = new Durability({ ...shared, database, advanced: on.reachedDisk });
  const appHeight = (): number => durability.appHeight;
  const pruner = new Pruner({ ...shared, ...config.storage, state, appHeight });
  const halt = new Halt({ ...shared, metrics, state, halted: on.forked });
  const pacer = new Pacer({ ...shared, mempool, evidence, joining });
  const driver: Driver = new Driver(opened.state, opened.recovered, {
    ...shared,
    decided,
    durability,
    isSyncing: () => blockSync.isStreaming,
    tasks,
    pacer,
    halt,
    voting: signer &&
      wal && { ...shared, mempool, evidence, wal, signer: haltingSigner(signer, halt) },
    conflict: on.votedTwice,
    committed: on.committed,
    reached: (line) => {
      metrics.rules.inc({ line });
      watch.look(line);
    },
  });

  const following = { ...shared, view: driver, halt, metrics };
  const intake = new VoteIntake(following);
  const blockSync: BlockSync = new BlockSync({ ...following, intake });
  const backfill = new Backfill(following);
  const relay = new Relay(site.bus, peers, recent, network.self.id, config.p2p.privatePeerIds);
  const archive = {
    store,
    logger,
    application,
    lastHeight: (): number => state().lastHeight,
    justifications: (question: JustificationQuestion): Justifications =>
      ownJustifications(question, store, driver.current),
  };
  const gossip: Gossip = new Gossip({
    ...following,
    intake,
    branches: new Branches(following),
    decided,
    relay,
    isFeeding: () => blockSync.isFeeding,
    answer: (question) => answer(question, archive),
  });

  return {
    ...ports,
    app,
    store,
    database,
    wal,
    tasks,
    driver,
    pacer,
    joining,
    halt,
    durability,
    pruner,
    peers,
    gossip,
    blockSync,
    backfill,
    relay,
    recent,
    mempool,
    evidence,
    metrics,
    reporter,
    watch,
  };
}
