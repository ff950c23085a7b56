import type { Admission } from "@quorate/proto/mempool";
import { RpcError } from "@quorate/rpc";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { haltedAt, type ReplicaWatch } from "../replica-watch.ts";
import { explain, type Mempool } from "../upstream.ts";

/** Keeps one call short, so that the mempool's other work goes on between calls. */
const MAX_SUBMIT_BYTES = 1024 * 1024;
/** About a second of the highest load. Beyond either bound, a broadcast is refused. */
const MAX_IN_FLIGHT_TXS = 50_000;
const MAX_IN_FLIGHT_BYTES = 64 * 1024 * 1024;

interface Entry {
  readonly tx: Uint8Array;
  readonly wantsResult: boolean;
  resolve(admission: Admission): void;
  reject(error: RpcError): void;
}

/** A transaction above the bound goes by itself, for the mempool to judge. */
function splitByBytes(entries: readonly Entry[]): Entry[][] {
  const batches: Entry[][] = [];
  let batch: Entry[] = [];
  let bytes = Number.POSITIVE_INFINITY;
  for (const entry of entries) {
    bytes += entry.tx.length;
    if (bytes > MAX_SUBMIT_BYTES) {
      batch = [];
      batches.push(batch);
      bytes = entry.tx.length;
    }
    batch.push(entry);
  }
  return batches;
}

/** Gathers the broadcasts of one turn of the event loop into one call of the mempool. */
export class Submitter {
  private queue: Entry[] = [];
  private cancelFlush: Cancel | undefined;
  private inFlightTxs = 0;
  private inFlightBytes = 0;

  constructor(
    private readonly mempool: Mempool,
    private readonly watch: ReplicaWatch,
    private readonly clock: Clock,
  ) {}

  /** With `wantsResult`, an admission has either a refusal or a result. */
  submit(tx: Uint8Array, wantsResult: boolean): Promise<Admission> {
    const { forkHeight } = this.watch;
    if (forkHeight !== undefined) {
      return Promise.reject(new RpcError(`${haltedAt(forkHeight)}; the transaction was not sent`));
    }
    if (this.inFlightTxs >= MAX_IN_FLIGHT_TXS || this.inFlightBytes >= MAX_IN_FLIGHT_BYTES) {
      const load = `${this.inFlightTxs} transactions of ${this.inFlightBytes} bytes`;
      const data = `the gateway is busy: ${load} wait for the mempool; try again later`;
      return Promise.reject(new RpcError(data));
    }
    this.inFlightTxs++;
    this.inFlightBytes += tx.length;
    this.cancelFlush ??= this.clock.after(0, () => void this.flush());
    return new Promise((resolve, reject) => {
      this.queue.push({ tx, wantsResult, resolve, reject });
    });
  }

  stop(): void {
    this.cancelFlush?.();
    this.fail(this.queue.splice(0), "the gateway is stopping; the transaction was not sent");
  }

  /** One turn's batches go one after another, since concurrent calls may overtake each other. */
  private async flush(): Promise<void> {
    const batches = splitByBytes(this.queue);
    this.queue = [];
    this.cancelFlush = undefined;
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      try {
        await this.send(batch);
      } catch (error) {
        const why = messageOf(explain("mempool", error));
        this.fail(batch, `${why}; the transaction may or may not have been accepted`);
        this.fail(batches.splice(0).flat(), `${why}; the transaction was not sent`);
      }
    }
  }

  private async send(batch: readonly Entry[]): Promise<void> {
    const { admissions } = await this.mempool.submit({
      txs: batch.map(({ tx }) => tx),
      skipResults: !batch.some(({ wantsResult }) => wantsResult),
    });
    // A missing result must never pass for a successful one.
    const isComplete = batch.every(({ wantsResult }, index) => {
      const admission = admissions[index];
      return admission && (!wantsResult || admission.refusal !== "" || admission.result);
    });
    if (!isComplete) throw new Error("the mempool's answer is incomplete");
    for (const [index, entry] of batch.entries()) {
      this.release(entry);
      entry.resolve(admissions[index] as Admission);
    }
  }

  private fail(entries: readonly Entry[], why: string): void {
    const error = new RpcError(why);
    for (const entry of entries) {
      this.release(entry);
      entry.reject(error);
    }
  }

  private release({ tx }: Entry): void {
    this.inFlightTxs--;
    this.inFlightBytes -= tx.length;
  }
}
