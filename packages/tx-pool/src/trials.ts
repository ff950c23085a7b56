import type { TxResult } from "@quorate/proto/abci";
import { CallError } from "@quorate/transport";
import { NO_REPLICA } from "./refusals.ts";
import { PATIENCE_TICKS } from "./replica.ts";

/** Beyond either, a call is `exhausted`. */
const MAX_WAITING_TXS = 1000;
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
/** Ten seconds, after which the caller has given up. */
const MAX_TICKS = 20;

export interface Trial {
  readonly tx: Uint8Array;
  ticks: number;
  resolve(result: TxResult): void;
  reject(error: CallError): void;
}

/** Transactions that a client wants checked, but not admitted. */
export class Trials {
  readonly waiting = new Set<Trial>();
  private bytes = 0;

  begin(tx: Uint8Array): Promise<TxResult> {
    if (this.waiting.size >= MAX_WAITING_TXS || this.bytes >= MAX_WAITING_BYTES) {
      const load = `${this.waiting.size} transactions of ${this.bytes} bytes`;
      throw new CallError("exhausted", `the mempool is busy: ${load} await check_tx`);
    }
    this.bytes += tx.length;
    return new Promise((resolve, reject) => this.waiting.add({ tx, ticks: 0, resolve, reject }));
  }

  end(trial: Trial, outcome: TxResult | CallError): void {
    if (!this.waiting.delete(trial)) return;
    this.bytes -= trial.tx.length;
    if (outcome instanceof CallError) trial.reject(outcome);
    else trial.resolve(outcome);
  }

  tick(hasChecker: boolean): void {
    for (const trial of this.waiting) {
      if (++trial.ticks <= (hasChecker ? MAX_TICKS : PATIENCE_TICKS)) continue;
      const why = hasChecker ? "the application is too slow to check it" : NO_REPLICA.message;
      this.end(trial, new CallError("unavailable", why));
    }
  }
}
