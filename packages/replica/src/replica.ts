import {
  messageOf,
  type Readiness,
  type RunningService,
  type ServiceContext,
} from "@quorate/runtime";
import { assemble } from "./assemble.ts";
import { type Opened, openStores } from "./open.ts";
import { type Parts, type ReplicaPorts, stopTimers } from "./parts.ts";
import { Reactions } from "./reactions.ts";
import { readinessOf } from "./report/health.ts";
import { serveChain } from "./site/serve-chain.ts";

/** Starts and stops the replica's parts. */
class Replica implements RunningService {
  readonly #reactions: Reactions;
  readonly #parts: Parts;
  readonly #stops: (() => unknown)[] = [];

  constructor(
    private readonly context: ServiceContext,
    ports: ReplicaPorts,
    opened: Opened,
  ) {
    this.#reactions = new Reactions(context, () => this.#parts);
    this.#parts = assemble(context, ports, opened, this.#reactions);
  }

  async start(): Promise<void> {
    const { signer, network, mempool, evidence, relay, driver, gossip } = this.#parts;
    this.#stops.push(
      serveChain(this.#parts, this.context.clock),
      mempool.start(),
      evidence.start(Boolean(signer)),
      relay.start(network.self.channels),
    );
    driver.start();
    this.#reactions.changed();
    await network.start(gossip);
  }

  readiness(): Readiness {
    const { tasks, peers } = this.#parts;
    if (tasks.ended) return { ready: false, why: "stopped" };
    // A seed hands out addresses, and need not follow the chain.
    if (this.context.config.p2p.seedMode && peers.size === 0) return { ready: true };
    return readinessOf(this.#parts, this.context.clock.elapsedMs());
  }

  async stop(): Promise<void> {
    const { tasks, network, durability, wal, database } = this.#parts;
    const finished = tasks.end();
    stopTimers(this.#parts);
    await Promise.all([...this.#stops.splice(0).map((stop) => stop()), network.stop()]);
    await finished;
    // The last task may have set timers.
    stopTimers(this.#parts);
    // What a failed disk cannot take is synced or replayed at the next start.
    await durability.flush().catch((error) => this.context.logger.error(messageOf(error)));
    await Promise.all([wal?.close(), database.close()]);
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
