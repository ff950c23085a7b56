import { encodeProto } from "@quorate/proto/encode";
import { type Cancel, messageOf, pause, type Readiness, UserError } from "@quorate/runtime";
import { BATCH_BYTES, type Bus, type Topic } from "../bus.ts";
import type { TransportContext } from "../context.ts";
import type { BusEvents } from "../local/bus.ts";
import { gauge } from "../metrics.ts";
import type { SiteTls } from "../site-tls.ts";
import { Subscribers } from "../subscribers.ts";
import { dialNats } from "./dial.ts";
import { NatsSession } from "./session.ts";

/** The server is the site's own and has few clients, so there is no call for backing off. */
const RETRY_MS = 250;
/** Room for the hashes and the node ids that go with a batch of transactions. */
const BATCH_FRAMING_BYTES = 256 * 1024;

interface Interest {
  readonly topic: Topic<unknown>;
  readonly subscribers: Subscribers;
  unsubscribe?: Cancel;
}

export function parseNatsUrl(text: string): URL {
  const full = text.includes("://") ? text : `nats://${text}`;
  if (URL.canParse(full) && new URL(full).hostname) return new URL(full);
  throw new UserError("site.nats_url: expected a URL such as nats://127.0.0.1:4222");
}

/** Carries announcements to and from other processes. Its own are not echoed back to it. */
export class NatsBus implements Bus {
  private readonly interests = new Map<string, Interest>();
  private readonly closing = new AbortController();
  private readonly running: Promise<void>;
  private session: NatsSession | undefined;
  private problem: string | undefined = "not connected yet";

  constructor(
    private readonly url: URL,
    private readonly tls: SiteTls | undefined,
    private readonly events: BusEvents,
    private readonly context: TransportContext,
  ) {
    this.running = this.stayConnected();
  }

  publish<Message>({ subject, codec }: Topic<Message>, message: Message): void {
    let dropped: string | undefined = "disconnected";
    try {
      if (this.session && !this.session.connection.isClosed()) {
        dropped = this.session.publish(subject, () => encodeProto(codec, message));
      }
    } catch {
      dropped = "unencodable";
    }
    if (dropped) this.events.dropped(subject, dropped);
  }

  subscribe<Message>(topic: Topic<Message>, handler: (message: Message) => void): Cancel {
    const interest = this.interests.get(topic.subject) ?? this.addInterest(topic);
    const cancel = interest.subscribers.add(handler);
    return () => {
      cancel();
      if (interest.subscribers.size > 0 || this.interests.get(topic.subject) !== interest) return;
      this.interests.delete(topic.subject);
      interest.unsubscribe?.();
    };
  }

  readiness(): Readiness {
    if (this.problem === undefined) return { ready: true };
    return { ready: false, why: `NATS at ${this.url.host}: ${this.problem}` };
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.running;
  }

  private addInterest(topic: Topic<unknown>): Interest {
    const interest = { topic, subscribers: new Subscribers(this.events.handlerFailed) };
    this.interests.set(topic.subject, interest);
    this.listen(interest);
    return interest;
  }

  private listen(interest: Interest): void {
    const connection = this.session?.connection;
    if (!connection || connection.isClosed()) return;
    const { subject, codec } = interest.topic;
    const subscription = connection.subscribe(subject, {
      callback: (error, message) => {
        if (error) return;
        try {
          interest.subscribers.deliver(codec.decode(message.data));
        } catch {
          this.events.dropped(subject, "undecodable");
        }
      },
    });
    interest.unsubscribe = () => subscription.unsubscribe();
  }

  private async stayConnected(): Promise<void> {
    const { signal } = this.closing;
    this.report(this.problem);
    while (!signal.aborted) {
      const attempt = new AbortController();
      const abort = (): void => attempt.abort();
      signal.addEventListener("abort", abort);
      const problem = await this.connectUntilLost(attempt).catch(messageOf);
      signal.removeEventListener("abort", abort);
      abort();
      this.session?.stop();
      this.session = undefined;
      this.report(problem);
      await pause(this.context.clock, RETRY_MS, signal);
    }
  }

  private async connectUntilLost(attempt: AbortController): Promise<string> {
    const connection = await dialNats(this.url, this.tls, attempt.signal);
    this.session = new NatsSession(connection, this.context.clock, () => attempt.abort());
    this.checkPayloadLimit(connection.info?.max_payload ?? Infinity);
    for (const interest of this.interests.values()) this.listen(interest);
    // Ready means that the server has seen the subscriptions.
    await Promise.race([connection.flush(), connection.closed()]);
    if (!connection.isClosed()) this.report(undefined);
    const error = await connection.closed();
    if (attempt.signal.aborted) return "the server stopped answering";
    return error ? error.message : "the connection closed";
  }

  /** A server's default of 1 MiB is just too little for the default largest transaction. */
  private checkPayloadLimit(maxPayload: number): void {
    const { config, logger } = this.context;
    const largest = Math.max(config.mempool.maxTxBytes, BATCH_BYTES) + BATCH_FRAMING_BYTES;
    if (maxPayload >= largest) return;
    logger.warn(
      { server: this.url.host, maxPayload, needed: largest },
      "the NATS server's max_payload is too small: the largest transactions will not spread",
    );
  }

  private report(problem: string | undefined): void {
    const { logger, metrics } = this.context;
    const help = "1 while this process is connected to its site's NATS server.";
    gauge(metrics, "quorate_bus_connections", help, []).set(problem === undefined ? 1 : 0);
    if (problem === this.problem) return;
    this.problem = problem;
    if (this.closing.signal.aborted) return;
    if (problem === undefined) logger.info({ server: this.url.host }, "connected to the bus");
    else logger.warn({ server: this.url.host, problem }, "the bus is unreachable; retrying");
  }
}
