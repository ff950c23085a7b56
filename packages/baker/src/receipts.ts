import type { TxResult } from "@quorate/proto/abci";
import { type Caller, RpcError } from "@quorate/rpc";
import type { Clock } from "@quorate/runtime";
import { txKey } from "@quorate/types";

export interface Receipt {
  readonly height: number;
  readonly result: TxResult;
}

/** The clients that wait for their transactions. The server's limits bound how many. */
export class Receipts {
  readonly #waiting = new Map<string, Set<(receipt: Receipt) => void>>();

  constructor(
    private readonly clock: Clock,
    private readonly timeoutMs: number,
  ) {}

  wait(tx: Uint8Array, caller: Caller): Promise<Receipt> {
    // Its `onGone` would never call back, and the server's limits no longer count it.
    if (caller.gone)
      return Promise.reject(new RpcError("the client has gone; it may still commit"));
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
      const giveUp = (why: string) => () => settle(new RpcError(`${why}; it may still commit`));
      const timedOut = giveUp("timed out waiting for tx to be included in a block");
      const cancelTimer = this.clock.after(this.timeoutMs, timedOut);
      const cancelGone = caller.onGone(giveUp("the client has gone"));
      waiters.add(settle);
    });
  }

  committed(tx: Uint8Array, receipt: Receipt): void {
    for (const settle of this.#waiting.get(txKey(tx)) ?? []) settle(receipt);
  }
}
