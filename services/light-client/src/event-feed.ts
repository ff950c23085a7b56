import { concatBytes } from "@quorate/crypto";
import { type Prover, readBlock, readResults } from "@quorate/light";
import { matches } from "@quorate/query";
import {
  blockEvents,
  type Caller,
  type Connection,
  cancellationText,
  type EventRun,
  eventHead,
  mayMatch,
  RpcError,
  type SubscriptionRequest,
} from "@quorate/rpc";
import { type Cancel, messageOf, type ServiceContext } from "@quorate/runtime";
import { txHash } from "@quorate/types";
import { NoNextBlock } from "./verified-chain.ts";

/** Only one block is held, so everyone waits for the slowest reader, but no longer than this. */
const READING_MS = 10_000;

interface Subscriber extends SubscriptionRequest {
  /** No event may overtake the answer to the request. */
  readonly answered: Promise<void>;
  readonly forget: Cancel;
}

/** Makes events of each verified block and its results, for as long as anyone is subscribed. */
export class EventFeed {
  readonly #subscribers = new Set<Subscriber>();
  #running: Promise<void> | undefined;

  constructor(
    private readonly prover: Prover,
    private readonly context: ServiceContext,
    private readonly signal: AbortSignal,
  ) {}

  async add(request: SubscriptionRequest, caller: Caller): Promise<void> {
    const latest = (await this.prover.block()).header.height;
    const { connection, text } = request;
    const { maxSubscriptionClients: clients, maxSubscriptionsPerClient: each } =
      this.context.config.rpc;
    const own = this.#of(connection);
    const connections = new Set([...this.#subscribers].map((other) => other.connection)).add(
      connection,
    );
    if (caller.gone || !connection.isOpen) throw new RpcError("the client has gone");
    if (connections.size > clients)
      throw new RpcError(`max_subscription_clients ${clients} reached`);
    if (own.length >= each) throw new RpcError(`max_subscriptions_per_client ${each} reached`);
    if (own.some((other) => other.text === text)) throw new RpcError("already subscribed");
    const subscriber: Subscriber = {
      ...request,
      answered: new Promise((resolve) => caller.onGone(resolve)),
      forget: connection.onClose(() => this.#drop(subscriber)),
    };
    this.#subscribers.add(subscriber);
    this.#running ??= this.#run(latest + 1);
  }

  /** Without a query, all of the connection's. */
  remove(connection: Connection, query?: string): void {
    const found = this.#of(connection).filter(({ text }) => query === undefined || text === query);
    if (found.length === 0) throw new RpcError("subscription not found");
    for (const subscriber of found) this.#drop(subscriber);
  }

  /** Call once the signal has aborted. */
  async stopped(): Promise<void> {
    await this.#running;
  }

  #of(connection: Connection): Subscriber[] {
    return [...this.#subscribers].filter((subscriber) => subscriber.connection === connection);
  }

  #drop(subscriber: Subscriber): void {
    subscriber.forget();
    this.#subscribers.delete(subscriber);
  }

  async #run(first: number): Promise<void> {
    try {
      for (let height = first; this.#subscribers.size > 0; height++) {
        // A block's results are proved only by the block after it.
        await this.#awaitBlockAfter(height - 1);
        await this.#awaitBlockAfter(height);
        const runs = await this.#eventsOf(height);
        await Promise.all([...this.#subscribers].map((subscriber) => this.#send(runs, subscriber)));
      }
    } catch (error) {
      for (const subscriber of this.#subscribers) {
        subscriber.connection.send(cancellationText(subscriber, messageOf(error)));
        this.#drop(subscriber);
      }
    }
    this.#running = undefined;
  }

  async #awaitBlockAfter(height: number): Promise<void> {
    for (;;) {
      try {
        return void (await this.prover.blockAfter(height));
      } catch (error) {
        const isWanted = this.#subscribers.size > 0 && !this.signal.aborted;
        if (!(error instanceof NoNextBlock && isWanted)) throw error;
      }
    }
  }

  async #eventsOf(height: number): Promise<EventRun[]> {
    const { id, block } = await readBlock(this.prover, height);
    const response = await readResults(this.prover, height);
    return blockEvents({ id, block, response, txHashes: concatBytes(block.txs.map(txHash)) });
  }

  async #send(runs: readonly EventRun[], subscriber: Subscriber): Promise<void> {
    const { connection, query } = subscriber;
    const head = eventHead(subscriber);
    const cancelCut = this.context.clock.after(READING_MS, () => connection.cut());
    await subscriber.answered;
    for (const run of runs.filter(({ name }) => mayMatch(query, name))) {
      for (let index = 0; index < run.length && this.#subscribers.has(subscriber); index++) {
        const event = run.at(index);
        if (matches(query, event.values)) connection.send(head, event.tail);
        if (connection.isCongested) await new Promise<void>((go) => connection.whenWritable(go));
      }
    }
    cancelCut();
  }
}
