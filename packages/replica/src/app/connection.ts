import {
  type Application,
  ApplicationException,
  ExternalApplication,
  txResult,
} from "@quorate/abci";
import {
  CheckTxType,
  type ResponseInfo,
  type ResponseInitChain,
  type TxResult,
  Verdict,
} from "@quorate/proto/abci";
import type { Check, Checked } from "@quorate/proto/mempool";
import { type Clock, messageOf, pause, takingTurns, UserError } from "@quorate/runtime";
import type { HeldWrites } from "@quorate/storage";
import { check, type Genesis, InvalidDataError } from "@quorate/types";
import { INFO_REQUEST, initChainRequest } from "./requests.ts";

/** A CheckTx batch lets I/O run this often, so that it holds no vote back for longer. */
const CHECK_SLICE_MS = 2;

/** Names the call whose answer `read` finds illegal. */
export function readAnswer<Result>(call: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    throw new UserError(`the application's answer to ${call} is illegal: ${error.message}`);
  }
}

function checkVerdict(call: string, answer: unknown): void {
  if (call !== "ProcessProposal" && call !== "VerifyVoteExtension") return;
  const { status } = answer as { status: Verdict };
  const isKnown = status === Verdict.ACCEPT || status === Verdict.REJECT;
  readAnswer(call, () => check(isKnown, `its status is ${status}, neither ACCEPT nor REJECT`));
}

/** A stack is kept only where it can help: for an application in this process. */
function failureIn(call: string, cause: unknown): Error {
  const Kind = cause instanceof UserError ? UserError : Error;
  return new Kind(`the application failed in ${call}: ${messageOf(cause)}`, { cause });
}

function failedCheck(error: unknown): TxResult {
  return txResult({ code: 1, codespace: "quorate", log: `CheckTx failed: ${messageOf(error)}` });
}

/** Keeps ABCI's order: one consensus call at a time, and no CheckTx during Commit. */
export class AppConnection {
  /** The height that the application has committed. */
  height = 0;
  /** The lowest height that it wants kept, as it last said. Zero if it has not. */
  retainHeight = 0;
  readonly #inTurn = takingTurns();
  #committing: Promise<unknown> | undefined;
  #checking: Promise<unknown> | undefined;

  constructor(
    /** A client's Info and Query go to it directly. */
    readonly application: Application & { holdWrites?(): HeldWrites },
    private readonly clock: Clock,
  ) {}

  call<Answer>(name: string, ask: (app: Application) => Answer | Promise<Answer>): Promise<Answer> {
    return this.#inTurn(async () => {
      let given: Answer;
      try {
        given = await ask(this.application);
      } catch (cause) {
        throw failureIn(name, cause);
      }
      checkVerdict(name, given);
      return given;
    });
  }

  /** In turn with the consensus calls, unlike a client's. */
  info(): Promise<ResponseInfo> {
    return this.call("Info", (it) => it.info(INFO_REQUEST));
  }

  initChain(genesis: Genesis): Promise<ResponseInitChain> {
    return this.call("InitChain", (it) => it.initChain(initChainRequest(genesis)));
  }

  /** Has a built-in application keep its commits in memory. Undefined for any other. */
  holdWrites(): HeldWrites | undefined {
    return this.application.holdWrites?.();
  }

  async commit(height: number): Promise<void> {
    const committed = this.call("Commit", async (app) => {
      await this.#checking;
      const { retainHeight } = await app.commit();
      // Some applications name a height only now and then.
      if (retainHeight > 0) this.retainHeight = Math.min(retainHeight, height);
      this.height = height;
      this.#committing = undefined;
    });
    this.#committing = committed;
    await committed;
  }

  /** Checks a prefix of the batch: as much as comes before the next Commit. */
  async check({ txs, recheck, atHeight }: Omit<Check, "keys">): Promise<Checked> {
    while (this.#committing) await this.#committing;
    const { height } = this;
    const results: TxResult[] = [];
    if (atHeight !== undefined && atHeight !== BigInt(height)) return { results, height };

    const type = recheck ? CheckTxType.RECHECK : CheckTxType.NEW;
    if (this.application instanceof ExternalApplication) {
      return this.#checkPipelined(this.application, txs, type);
    }
    let sliceEndMs = this.clock.elapsedMs() + CHECK_SLICE_MS;
    for (const tx of txs) {
      if (this.#committing || this.height !== height) break;
      const answer = this.#checkOne(tx, type);
      results.push(answer instanceof Promise ? await answer : answer);
      if (this.clock.elapsedMs() < sliceEndMs) continue;
      await pause(this.clock, 0);
      sliceEndMs = this.clock.elapsedMs() + CHECK_SLICE_MS;
    }
    return { results, height };
  }

  /** Only the application's own answer is a result. The mempool keeps what has none. */
  async #checkPipelined(
    application: ExternalApplication,
    txs: readonly Uint8Array[],
    type: CheckTxType,
  ): Promise<Checked> {
    const { height } = this;
    const results: TxResult[] = [];
    while (results.length < txs.length && !this.#committing && this.height === height) {
      const group = txs.slice(results.length, results.length + application.checksInFlight);
      const outcomes = Promise.allSettled(group.map((tx) => application.checkTx({ tx, type })));
      this.#holdCommitFor(outcomes);
      for (const outcome of await outcomes) {
        if (outcome.status === "fulfilled") {
          results.push(outcome.value);
        } else if (outcome.reason instanceof ApplicationException) {
          results.push(failedCheck(outcome.reason));
        } else {
          if (results.length === 0) throw failureIn("CheckTx", outcome.reason);
          return { results, height };
        }
      }
    }
    return { results, height };
  }

  /** A batch whose stream has closed may still be running beside this one. */
  #holdCommitFor(settled: Promise<unknown>): void {
    this.#checking = Promise.all([this.#checking, settled]).then(() => undefined);
  }

  /** A transaction that makes the application throw is refused, and stops nothing. */
  #checkOne(tx: Uint8Array, type: CheckTxType): TxResult | Promise<TxResult> {
    try {
      const answer = this.application.checkTx({ tx, type });
      if (!(answer instanceof Promise)) return answer;
      const settled = answer.catch(failedCheck);
      this.#holdCommitFor(settled);
      return settled;
    } catch (error) {
      return failedCheck(error);
    }
  }
}
