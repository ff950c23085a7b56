import { ChainDefinition } from "@quorate/proto/chain";
import {
  type Readiness,
  type RunningService,
  type ServiceContext,
  UserError,
} from "@quorate/runtime";
import type { KeyValueStore } from "@quorate/storage";
import type { PeerNetwork } from "@quorate/transport";
import type { Genesis } from "@quorate/types";
import { AppConnection } from "./app/connection.ts";
import { hashGenesis } from "./app/handshake.ts";
import { type Anchor, verifyAnchor } from "./chain/anchor.ts";
import { ChainStore } from "./chain/store.ts";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH } from "./chain/tables.ts";
import type { ReplicaPorts } from "./parts.ts";
import { startReplica } from "./replica.ts";
import { Sources } from "./sync/state/sources.ts";
import { checkRestored, StateSync, type StateSyncPorts } from "./sync/state/state-sync.ts";
import { waitingService } from "./sync/state/waiting-service.ts";

export interface NodePorts extends Omit<ReplicaPorts, "network"> {
  /** State sync has links of its own, so that the replica's begin as after any start. */
  openNetwork(): PeerNetwork;
}

function start(context: ServiceContext, ports: NodePorts): Promise<RunningService> {
  return startReplica(context, { ...ports, network: ports.openNetwork() });
}

/** State sync, and then the replica. */
class Newcomer implements RunningService {
  readonly #sync: StateSync;
  readonly #running: Promise<void>;
  #replica: RunningService | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly ports: NodePorts,
    private readonly parts: StateSyncPorts,
    database: KeyValueStore,
  ) {
    this.#sync = new StateSync(context, parts);
    this.#running = this.#begin()
      .finally(() => database.close())
      .then(async () => {
        if (!parts.sources.stopped.aborted) this.#replica = await start(context, ports);
      })
      .catch((error) => context.fail(error));
  }

  readiness(): Readiness {
    return this.#replica?.readiness() ?? { ready: false, why: this.#sync.describe() };
  }

  async stop(): Promise<void> {
    this.parts.sources.stop();
    await this.#running;
    await this.#replica?.stop();
  }

  async #begin(): Promise<void> {
    const anchor = (await this.#alreadyRestored()) ?? (await this.#syncFromPeers());
    if (!anchor) return;
    await this.parts.store.saveAnchor(anchor, hashGenesis(this.ports.genesis));
    this.context.logger.info({ height: anchor.state.lastHeight }, "restored a snapshot");
  }

  async #alreadyRestored(): Promise<Anchor | undefined> {
    const { app, store } = this.parts;
    const { lastBlockHeight: height } = await app.info();
    if (height === 0) return undefined;
    const noted = store.notedAnchor();
    if (!noted) {
      throw new UserError(`state sync needs an empty application, and it is at height ${height}`);
    }
    const anchor = verifyAnchor(noted);
    await checkRestored(app, anchor);
    return anchor;
  }

  async #syncFromPeers(): Promise<Anchor | undefined> {
    const { genesis, site, openNetwork } = this.ports;
    const { sources } = this.parts;
    const network = openNetwork();
    const reads = waitingService(network.self, genesis.chainId, sources, () =>
      this.#sync.describe(),
    );
    const stopServing = site.serve(ChainDefinition, reads);
    try {
      await network.start(sources);
      return await this.#sync.run();
    } finally {
      stopServing();
      await network.stop();
    }
  }
}

/** After a fork the application has the common state, and the config may still have an old root. */
async function carriesOn(
  genesis: Genesis,
  store: ChainStore,
  app: AppConnection,
): Promise<boolean> {
  if (!genesis.recovery || store.notedAnchor()) return false;
  return (await app.info()).lastBlockHeight > 0;
}

/** A replica that begins with state sync, if that is enabled and it has no blocks. */
export async function startNode(
  context: ServiceContext,
  ports: NodePorts,
): Promise<RunningService> {
  const { enable, trustHeight: height, trustHash: hash } = context.config.statesync;
  if (!enable) return start(context, ports);
  const database = await context.disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION);
  const store = new ChainStore(database, ports.genesis);
  const app = new AppConnection(ports.application, context.clock);
  const hasState =
    store.tip() !== undefined ||
    (await carriesOn(ports.genesis, store, app).catch(async (error) => {
      await database.close();
      throw error;
    }));
  if (hasState || !height || !hash) {
    await database.close();
    if (hasState) return start(context, ports);
    throw new UserError("statesync.enable needs statesync.trust_height and statesync.trust_hash");
  }
  const parts = {
    store,
    app,
    sources: new Sources(context.clock, context.fail),
    trust: { chainId: ports.genesis.chainId, root: { height, hash } },
  };
  return new Newcomer(context, ports, parts, database);
}
