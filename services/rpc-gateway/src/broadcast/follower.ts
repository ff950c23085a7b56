import { encodedTxResults } from "@quorate/chain-index";
import { hashKeys } from "@quorate/crypto";
import { TxResult } from "@quorate/proto/abci";
import type { ResultsReply, StatusReply } from "@quorate/proto/chain";
import { RpcError } from "@quorate/rpc";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { type Bus, topics } from "@quorate/transport";
import type { ReplicaWatch } from "../replica-watch.ts";
import { type Chain, explain, QUICK } from "../upstream.ts";

/** What a lost announcement costs a waiter. */
const POLL_MS = 100;
/** Each costs about a kibibyte beside its transaction. Beyond this, a broadcast is refused. */
const MAX_WAITERS = 50_000;

export interface Waiter {
  /** The transaction's `txKey`. */
  readonly key: string;
  /** From now on no commit is missed, and no earlier one is reported: time to submit. */
  armed(): void;
  committed(height: number, result: TxResult): void;
  /** The replica could not be read before the waiter was armed, or the gateway is stopping. */
  failed(why: string): void;
  /** No block from this height on is final, and none follows. */
  halted(forkHeight: number): void;
}

/** Reads each new block's results once, for all waiters, and only while there are any. */
export class Follower {
  private readonly unarmed = new Set<Waiter>();
  /** By hash, each waiter with the last height that was committed before it was armed. */
  private readonly armed = new Map<string, Map<Waiter, number>>();
  private waiters = 0;
  /** No armed waiter needs a height at or below this. */
  private cursor = 0;
  /** The highest height that any replica of the site has announced. */
  private announced = 0;
  private isReading = false;
  private wasWoken = false;
  private isStopped = false;
  private cancelTimer: Cancel | undefined;
  private readonly unsubscribe: Cancel;
  /** Why the last read showed less than the chain's tip, if it did. */
  hindrance: string | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly watch: ReplicaWatch,
    bus: Bus,
    private readonly clock: Clock,
  ) {
    this.unsubscribe = bus.subscribe(topics.blockCommitted, ({ height }) => {
      this.announced = Math.max(this.announced, height);
      this.wake();
    });
  }

  /** The waiter stays until it is removed, whatever it has been told. */
  add(waiter: Waiter): void {
    if (this.isStopped) throw new RpcError("the gateway is stopping");
    if (this.waiters >= MAX_WAITERS) {
      const load = `${MAX_WAITERS} transactions wait for a block`;
      throw new RpcError(`the gateway is busy: ${load}; try again later`);
    }
    this.waiters++;
    this.unarmed.add(waiter);
    this.wake();
  }

  remove(waiter: Waiter): void {
    const sameHash = this.armed.get(waiter.key);
    if (this.unarmed.delete(waiter) || sameHash?.delete(waiter)) this.waiters--;
    if (sameHash?.size === 0) this.armed.delete(waiter.key);
    if (this.waiters > 0) return;
    this.cancelTimer?.();
    this.wasWoken = false;
  }

  stop(): void {
    this.isStopped = true;
    this.unsubscribe();
    for (const waiter of this.everyWaiter()) waiter.failed("the gateway is stopping");
  }

  private everyWaiter(): Waiter[] {
    const armed = [...this.armed.values()].flatMap((sameHash) => [...sameHash.keys()]);
    return [...this.unarmed, ...armed];
  }

  /** True if the site has halted, and then no waiter is left. */
  private dismissIfHalted(): boolean {
    const { forkHeight } = this.watch;
    if (forkHeight === undefined) return false;
    for (const waiter of this.everyWaiter()) waiter.halted(forkHeight);
    return true;
  }

  private wake(): void {
    if (this.wasWoken || this.waiters === 0) return;
    this.wasWoken = true;
    this.schedule();
  }

  private schedule(): void {
    if (this.isReading || this.waiters === 0) return;
    this.cancelTimer?.();
    this.cancelTimer = this.clock.after(this.wasWoken ? 0 : POLL_MS, () => void this.read());
  }

  private async read(): Promise<void> {
    this.isReading = true;
    this.wasWoken = false;
    // Only a status that was asked for after a waiter came says what lies before that waiter.
    const newcomers = [...this.unarmed];
    try {
      const status = await this.chain.status({}, QUICK);
      if (status.forkHeight) this.watch.hearOfFork(status.forkHeight);
      this.dismissIfHalted();
      this.hindrance = status.catchingUp ? "the replica is catching up" : undefined;
      // The blocks that a replica has yet to fetch may hold old copies of the same bytes.
      if (!status.catchingUp) this.arm(newcomers, status.latest?.header?.height ?? 0);
      await this.scan(status);
    } catch (error) {
      this.dismissIfHalted();
      this.hindrance = messageOf(explain("replica", error));
      for (const waiter of newcomers) if (this.unarmed.has(waiter)) waiter.failed(this.hindrance);
    }
    this.isReading = false;
    this.schedule();
  }

  private arm(newcomers: readonly Waiter[], latest: number): void {
    const before = Math.max(latest, this.announced, this.cursor);
    if (this.armed.size === 0) this.cursor = before;
    for (const waiter of newcomers) {
      if (!this.unarmed.delete(waiter)) continue;
      const sameHash = this.armed.get(waiter.key) ?? new Map<Waiter, number>();
      this.armed.set(waiter.key, sameHash.set(waiter, before));
      waiter.armed();
    }
  }

  private async scan({ earliest, latest }: StatusReply): Promise<void> {
    // A chain need not start at height one.
    this.cursor = Math.max(this.cursor, (earliest?.header?.height ?? 1) - 1);
    while (this.armed.size > 0 && this.cursor < (latest?.header?.height ?? 0)) {
      const results = await this.chain.results({ height: this.cursor + 1 });
      if (this.dismissIfHalted()) return;
      this.match(results);
      this.cursor++;
    }
  }

  private match({ height, txHashes, response }: ResultsReply): void {
    let results: Uint8Array[] | undefined;
    hashKeys(txHashes).forEach((key, index) => {
      const sameHash = this.armed.get(key);
      if (!sameHash) return;
      for (const [waiter, before] of sameHash) {
        if (height <= before) continue;
        results ??= [...encodedTxResults(response)];
        const result = results[index];
        if (!result) throw new Error(`block ${height} has no result for transaction ${index}`);
        waiter.committed(height, TxResult.decode(result));
      }
    });
  }
}
