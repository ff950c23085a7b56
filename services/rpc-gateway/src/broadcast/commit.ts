import type { TxResult } from "@quorate/proto/abci";
import type { Admission } from "@quorate/proto/mempool";
import { type Caller, EMPTY_TX_RESULT, RpcError, txResultJson } from "@quorate/rpc";
import { type Clock, messageOf } from "@quorate/runtime";
import { txKey } from "@quorate/types";
import { haltedAt } from "../replica-watch.ts";
import type { Follower, Waiter } from "./follower.ts";
import type { Submitter } from "./submitter.ts";
import { hashOf } from "./tx-hash.ts";

export interface CommitParts {
  readonly submitter: Submitter;
  readonly follower: Follower;
  readonly clock: Clock;
  readonly timeoutMs: number;
}

const TIMED_OUT = "timed out waiting for tx to be included in a block";

/** One `broadcast_tx_commit`. The mempool's answer and the block may come in either order. */
class CommitCall implements Waiter {
  readonly key: string;
  private readonly hash: string;
  private isSent = false;
  private checkTx: TxResult | undefined;
  private inclusion: { readonly height: number; readonly result: TxResult } | undefined;

  constructor(
    private readonly tx: Uint8Array,
    private readonly submitter: Submitter,
    private readonly settle: (outcome: object | RpcError) => void,
  ) {
    this.key = txKey(tx);
    this.hash = hashOf(tx);
  }

  armed(): void {
    this.isSent = true;
    this.submitter.submit(this.tx, true).then(
      (admission) => this.admitted(admission),
      (error: unknown) => this.refused(`${messageOf(error)} (tx ${this.hash})`),
    );
  }

  committed(height: number, result: TxResult): void {
    this.inclusion ??= { height, result };
    this.answerIfKnown();
  }

  failed(why: string): void {
    const fate = this.isSent ? "may still commit" : "was not sent";
    this.settle(new RpcError(`${why}; tx ${this.hash} ${fate}`));
  }

  halted(forkHeight: number): void {
    const fate = this.isSent ? "may be in a block of either branch, or in none" : "was not sent";
    this.settle(new RpcError(`${haltedAt(forkHeight)}; tx ${this.hash} ${fate}`));
  }

  private admitted({ refusal, result }: Admission): void {
    if (refusal !== "") {
      this.refused(refusal);
      return;
    }
    this.checkTx = result;
    this.answerIfKnown();
  }

  private refused(why: string): void {
    this.settle(new RpcError(`error on broadcastTxCommit: ${why}`));
  }

  private answerIfKnown(): void {
    if (!this.checkTx) return;
    const outcome =
      this.checkTx.code === 0 ? this.inclusion : { height: 0, result: EMPTY_TX_RESULT };
    if (!outcome) return;
    this.settle({
      check_tx: txResultJson(this.checkTx),
      tx_result: txResultJson(outcome.result),
      hash: this.hash,
      height: String(outcome.height),
    });
  }
}

export function broadcastAndWait(
  tx: Uint8Array,
  caller: Caller,
  { submitter, follower, clock, timeoutMs }: CommitParts,
): Promise<object> {
  return new Promise((resolve, reject) => {
    const call: CommitCall = new CommitCall(tx, submitter, (outcome) => {
      follower.remove(call);
      cancelTimer();
      cancelGone();
      if (outcome instanceof RpcError) reject(outcome);
      else resolve(outcome);
    });
    follower.add(call);
    const cancelTimer = clock.after(timeoutMs, () => {
      call.failed(follower.hindrance ? `${TIMED_OUT} (${follower.hindrance})` : TIMED_OUT);
    });
    const cancelGone = caller.onGone(() => call.failed("the client has gone"));
  });
}
