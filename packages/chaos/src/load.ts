import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type History, txOf } from "./history.ts";
import { call, heightSchema } from "./rpc.ts";

/** Keeps a height under way most of the time, and leaves processor time for restarts. */
const SEND_EVERY_MS = 80;
/** For each gateway. While this many wait, its turns are skipped. */
const MAX_OPEN_CALLS = 50;

const accepted = z.object({ code: z.literal(0) });
const BROADCAST = {
  name: "broadcast_tx_commit",
  result: z.object({ check_tx: accepted, tx_result: accepted, height: heightSchema }),
};

/** Sends unique transactions to the gateways in turn, and notes what they answer. */
export class Load {
  readonly #timer: NodeJS.Timeout;
  readonly #stopping = new AbortController();
  readonly #clients;
  #turn = 0;

  constructor(
    gateways: readonly string[],
    private readonly history: History,
  ) {
    this.#clients = gateways.map((url) => ({ url, open: 0, committedSentAtMs: -1 }));
    this.#timer = setInterval(() => void this.#send(), SEND_EVERY_MS);
  }

  /** How many gateways have committed a transaction that was sent after that time. */
  gatewaysCommittingSince(timeMs: number): number {
    return this.#clients.filter(({ committedSentAtMs }) => committedSentAtMs > timeMs).length;
  }

  /** The history gets no receipt after this. */
  stop(): void {
    clearInterval(this.#timer);
    this.#stopping.abort();
  }

  async #send(): Promise<void> {
    const turn = this.#turn++;
    const client = this.#clients[turn % this.#clients.length];
    if (!client || client.open >= MAX_OPEN_CALLS) return;
    const { signal } = this.#stopping;
    const write = { key: `tx${turn}`, value: randomUUID() };
    const params = { tx: Buffer.from(txOf(write)).toString("base64") };
    const sentAtMs = performance.now();
    client.open++;
    const result = await call(client.url, BROADCAST, params, signal).catch(() => undefined);
    client.open--;
    if (result && !signal.aborted) {
      this.history.receipts.push({ ...write, height: result.height, gateway: client.url });
      client.committedSentAtMs = Math.max(client.committedSentAtMs, sentAtMs);
    } else this.history.unanswered++;
  }
}
