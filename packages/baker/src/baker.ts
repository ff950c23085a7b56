import type { Application } from "@quorate/abci";
import type { PrivateKey } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import { quorumOf } from "@quorate/protocols/kit";
import { createTenderbake } from "@quorate/protocols/tenderbake";
import { AppConnection } from "@quorate/replica";
import { RpcError } from "@quorate/rpc";
import type { Readiness, ServiceContext } from "@quorate/runtime";
import { Channel, type PeerNetwork } from "@quorate/transport";
import { type Genesis, MILLISECOND } from "@quorate/types";
import { Committee } from "./committee.ts";
import { Driver } from "./driver.ts";
import { Executor } from "./executor.ts";
import { Inbox } from "./inbox.ts";
import { Peers } from "./peers.ts";
import { Pool } from "./pool.ts";
import { Receipts } from "./receipts.ts";
import { seatOf } from "./seat.ts";
import { phaseMs } from "./settings.ts";
import type { BakerStore } from "./store.ts";

/** Only for a baker that hears nothing: a message of a later level sets off a pull at once. */
const PULL_EVERY_MS = 2000;

export interface BakerPorts {
  readonly genesis: Genesis;
  readonly key: PrivateKey;
  readonly network: PeerNetwork;
  readonly application: Application;
}

/** Joins the machine to its peers, its store and its application. */
export class Baker {
  readonly committee: Committee;
  readonly app: AppConnection;
  readonly executor: Executor;
  readonly receipts: Receipts;
  readonly #pool: Pool;
  readonly #peers: Peers;
  readonly #driver: Driver;
  /** Apart from the machine's inbox, so that the application holds back no vote. */
  readonly #levels: Inbox;
  readonly #gossip: Inbox;

  constructor(
    private readonly context: ServiceContext,
    readonly ports: BakerPorts,
    readonly store: BakerStore,
  ) {
    const { config, clock } = context;
    const { genesis, key, network, application } = ports;
    const committee = new Committee(genesis, key);
    const nowMs = (): number => Number(clock.now() / MILLISECOND);
    this.committee = committee;
    this.app = new AppConnection(application, clock);
    this.receipts = new Receipts(clock, config.rpc.timeoutBroadcastTxCommitMs);
    this.#pool = new Pool(config.mempool, this.app, store);
    this.executor = new Executor(genesis, this.app, store, (tx, receipt) => {
      this.#pool.remove(tx);
      this.receipts.committed(tx, receipt);
    });
    this.#levels = new Inbox(context);
    this.#gossip = new Inbox(context);
    this.#peers = new Peers(network.self.id, committee, {
      joined: (baker) => {
        this.#peers.sendWhileRoom(baker, Channel.txs, this.#pool.pending());
      },
      received: (baker, channel, bytes) => {
        if (channel === Channel.consensus) this.#driver.receive(baker, bytes);
        else this.#gossip.offer(baker, bytes, (tx) => this.#takeGossip(tx));
      },
    });
    const machine = createTenderbake(seatOf({ committee, pool: this.#pool, store, nowMs }), {
      genesisMs: Number(genesis.time / MILLISECOND),
      phaseMs: (round) => phaseMs(committee.keys.length, round),
      pullEveryMs: PULL_EVERY_MS,
      chain: store,
    });
    const decided = (): void => this.#levels.add(() => this.#execute());
    const parts = { machine, committee, store, peers: this.#peers, nowMs, decided };
    this.#driver = new Driver(context, parts);
  }

  get isCatchingUp(): boolean {
    return this.#driver.isCatchingUp || this.store.durableLevel > this.executor.height + 1;
  }

  readiness(): Readiness {
    const [linked, needed] = [this.#peers.bakers.length, quorumOf(this.committee.keys.length) - 1];
    if (linked < needed) {
      return { ready: false, why: `linked to ${linked} bakers, and a quorum needs ${needed}` };
    }
    return this.isCatchingUp ? { ready: false, why: "catching up" } : { ready: true };
  }

  async start(): Promise<void> {
    await this.executor.shakeHands();
    while (this.executor.isBehind) await this.executor.executeNext();
    this.#driver.start();
    await this.ports.network.start(this.#peers);
  }

  /** A client's transaction goes to every baker, so that whoever proposes next has it. */
  async submit(tx: Uint8Array): Promise<TxResult> {
    const result = await this.#pool.admit(tx);
    if (result.code !== 0) return result;
    for (const baker of this.#peers.bakers) this.#peers.send(baker, Channel.txs, tx);
    return result;
  }

  async stop(): Promise<void> {
    await this.ports.network.stop();
    await Promise.all([this.#driver.stop(), this.#gossip.close(), this.#levels.close()]);
  }

  /** One level a task, so that a stop need not wait for them all. */
  async #execute(): Promise<void> {
    if (!this.executor.isBehind) return;
    await this.executor.executeNext();
    const { height } = this.executor;
    const round = this.store.get(height)?.certificate.subject.round;
    this.context.logger.info({ height, round }, "committed a level");
    this.#levels.add(() => this.#execute());
  }

  async #takeGossip(tx: Uint8Array): Promise<void> {
    await this.#pool.admit(tx).catch((error: unknown) => {
      // A refusal is no fault of the peer's, which still holds the transaction.
      if (!(error instanceof RpcError)) throw error;
    });
  }
}
