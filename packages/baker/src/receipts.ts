import type { TxResult } from "@quorate/proto/abci";
import { type Caller, RpcError } from "@quorate/rpc";
import type { Clock } from "@quorate/runtime";
import { txKey } from "@quorate/types";

export interface Receipt {
  readonly height: number;
  readonly result: TxResult;
}

const GONE = "the client has gone";
const TIMED_OUT = "timed out waiting for tx to be included in a block";

const unsettled = (why: string): RpcError => new RpcError(`${why}; it may still commit`);

/** The clients that wait for their transactions. The server's limits bound how many. */
export class Receipts {
  readonly #waiting = new Map<string, Set<(receipt: Receipt) => void>>();

  constructor(
    private readonly clock: Clock,
    private readonly timeoutMs: number,
  ) {}

  wait(tx: Uint8Array, caller: Caller): Promise<Receipt> {
    // Its `onGone` would never call back, and the server's limits no longer count it.
    if (caller.gone) return Promise.reject(unsettled(GONE));
    const key = txKey(tx);
    const waiters = this.#waiting.get(key) ?? new Set();
    this.#waiting.set(key, waiters);
    return new Promise((resolve, reject) => {
      const settle = (outcome: Receipt | RpcError): void => {
        if (waiters.delete(settle) && waiters.size === 0) this.#waiting.delete(key);
        cancelTimer();
        cancelGone();
        if (outcome instanceof RpcError) reject(outcome);
        else resolve(outcome);
      };
      const cancelTimer = this.clock.after(this.timeoutMs, () => settle(unsettled(TIMED_OUT)));
      const cancelGone = caller.onGone(() => settle(unsettled(GONE)));
      waiters.add(settle);
    });
  }

  committed(tx: Uint8Array, receipt: Receipt): void {
    for (const settle of this.#waiting.get(txKey(tx)) ?? []) settle(receipt);
  }
}
