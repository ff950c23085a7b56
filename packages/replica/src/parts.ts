import type { Application } from "@quorate/abci";
import type { PeerNetwork, Site } from "@quorate/transport";
import type { Genesis } from "@quorate/types";
import type { Durability } from "./app/durability.ts";
import type { ChainState } from "./chain/state.ts";
import type { Driver } from "./driver.ts";
import type { Joining } from "./duties/joining.ts";
import type { Pacer } from "./duties/pacer.ts";
import type { Halt } from "./fork/halt.ts";
import type { Gossip } from "./gossip/gossip.ts";
import type { Peers } from "./gossip/peers.ts";
import type { RecentTxs } from "./gossip/recent-txs.ts";
import type { Relay } from "./gossip/relay.ts";
import type { Opened } from "./open.ts";
import type { Pruner } from "./pruner.ts";
import type { BlockReporter } from "./report/block-reporter.ts";
import type { ReplicaMetrics } from "./report/metrics.ts";
import type { Signer } from "./signing/signer.ts";
import type { EvidenceLink } from "./site/evidence-link.ts";
import type { MempoolLink } from "./site/mempool-link.ts";
import type { Backfill } from "./sync/backfill.ts";
import type { BlockSync } from "./sync/block-sync.ts";
import type { Tasks } from "./tasks.ts";
import type { RoundWatch } from "./watch/round-watch.ts";

/** With the context's clock and disk, this is all the I/O that a replica has. */
export interface ReplicaPorts {
  readonly genesis: Genesis;
  readonly application: Application;
  /** Undefined for a sentry. */
  readonly signer: Signer | undefined;
  readonly network: PeerNetwork;
  readonly site: Site;
}

/** What a replica is made of. */
export interface Parts extends ReplicaPorts, Pick<Opened, "app" | "store" | "database" | "wal"> {
  readonly tasks: Tasks;
  readonly driver: Driver;
  readonly pacer: Pacer;
  readonly joining: Joining;
  readonly halt: Halt;

  readonly durability: Durability;
  readonly pruner: Pruner;

  readonly peers: Peers;
  readonly gossip: Gossip;
  readonly blockSync: BlockSync;
  readonly backfill: Backfill;
  readonly relay: Relay;
  readonly recent: RecentTxs;

  readonly mempool: MempoolLink;
  readonly evidence: EvidenceLink;

  readonly metrics: ReplicaMetrics;
  readonly reporter: BlockReporter;
  readonly watch: RoundWatch;
}

/** Clients and the index are shown only what is on disk. */
export function durableState({ durability, driver }: Parts): ChainState {
  return durability.laggingState ?? driver.current.chain;
}

export function stopTimers({ driver, gossip, backfill, pruner }: Parts): void {
  driver.stop();
  gossip.stop();
  backfill.stop();
  pruner.stop();
}
