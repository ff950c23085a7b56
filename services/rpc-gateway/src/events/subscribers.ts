import { type Connection, RpcError, type SubscriptionRequest } from "@quorate/rpc";
import type { Cancel, RpcConfig } from "@quorate/runtime";
import { Counter, Gauge, type Registry } from "prom-client";
import { type Ending, Subscription } from "./subscription.ts";
import type { Turns } from "./turns.ts";

const NAMES = { open: "quorate_rpc_subscriptions", ended: "quorate_rpc_subscriptions_ended_total" };

type Limits = Pick<RpcConfig, "maxSubscriptionClients" | "maxSubscriptionsPerClient">;

interface Client {
  /** By the text of the query. */
  readonly subscriptions: Map<string, Subscription>;
  readonly forget: Cancel;
}

/** Who is subscribed to what, within the limits. A client is one WebSocket. */
export class Subscribers {
  private readonly clients = new Map<Connection, Client>();
  private readonly open: Gauge;
  private readonly ended: Counter<"how">;
  private isStopping = false;

  constructor(
    private readonly limits: Limits,
    private readonly turns: Turns,
    private readonly registry: Registry,
  ) {
    const registers = [registry];
    this.open = new Gauge({ name: NAMES.open, help: "Open subscriptions.", registers });
    this.ended = new Counter({
      name: NAMES.ended,
      help: "Subscriptions that have ended.",
      labelNames: ["how"],
      registers,
    });
  }

  /** Throws if the request would be refused now. */
  check({ connection, text }: SubscriptionRequest): void {
    const { maxSubscriptionClients: clients, maxSubscriptionsPerClient: each } = this.limits;
    const own = this.clients.get(connection)?.subscriptions;
    if (this.isStopping) throw new RpcError("the gateway is stopping");
    if (!connection.isOpen) throw new RpcError("the client has gone");
    if (!own && this.clients.size >= clients) {
      throw new RpcError(`max_subscription_clients ${clients} reached`);
    }
    if ((own?.size ?? 0) >= each)
      throw new RpcError(`max_subscriptions_per_client ${each} reached`);
    if (own?.has(text)) throw new RpcError("already subscribed");
  }

  add(request: SubscriptionRequest): Subscription {
    this.check(request);
    const { connection, text } = request;
    const client = this.clients.get(connection) ?? {
      subscriptions: new Map(),
      forget: connection.onClose(() => this.removeAll(connection, "disconnected")),
    };
    const subscription = new Subscription(request, this.turns, (how) => {
      this.open.dec();
      this.ended.inc({ how });
      client.subscriptions.delete(text);
      if (client.subscriptions.size > 0) return;
      client.forget();
      this.clients.delete(connection);
    });
    client.subscriptions.set(text, subscription);
    this.clients.set(connection, client);
    this.open.inc();
    return subscription;
  }

  remove(connection: Connection, text: string): void {
    const subscription = this.clients.get(connection)?.subscriptions.get(text);
    if (!subscription) throw new RpcError("subscription not found");
    subscription.end("unsubscribed");
  }

  removeAll(connection: Connection, how: Ending): void {
    const client = this.clients.get(connection);
    if (!client) throw new RpcError("subscription not found");
    for (const subscription of client.subscriptions.values()) subscription.end(how);
  }

  dismiss(): void {
    this.isStopping = true;
    for (const { subscriptions } of this.clients.values()) {
      for (const one of subscriptions.values()) one.cancel("the gateway is stopping");
    }
    for (const name of Object.values(NAMES)) this.registry.removeSingleMetric(name);
  }
}
