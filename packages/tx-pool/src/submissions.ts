import type { TxResult } from "@quorate/proto/abci";
import type { Admission, SubmitReply } from "@quorate/proto/mempool";
import { CallError } from "@quorate/transport";
import type { Entry } from "./entry.ts";
import type { Journal } from "./journal/journal.ts";
import { NOT_SAVED } from "./refusals.ts";

/** Several times a gateway's batch. It bounds a reply, and the time that one call can take. */
export const MAX_SUBMIT_TXS = 65_536;

const QUEUED: Admission = { refusal: "", result: undefined };

const UNSAVED: Admission = { refusal: NOT_SAVED, result: undefined };

function isAccepted({ refusal, result }: Admission): boolean {
  return refusal === "" && !result?.code;
}

/** One Submit call. A single promise serves all its transactions. */
export class Submission {
  readonly admissions: Admission[];
  readonly reply: Promise<SubmitReply>;
  /** Ticks in a row without a replica. */
  strandedTicks = 0;
  hasResults = false;
  private unanswered = 0;
  private resolve!: (reply: SubmitReply) => void;
  private reject!: (error: CallError) => void;

  constructor(
    txCount: number,
    readonly skipResults: boolean,
    private readonly journal: Journal,
    private readonly onEnd: (submission: Submission) => void,
  ) {
    this.admissions = new Array<Admission>(txCount).fill(QUEUED);
    this.reply = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get isAnswered(): boolean {
    return this.unanswered === 0;
  }

  waitFor(entry: Entry, position: number): void {
    entry.submission = this;
    entry.position = position;
    this.unanswered++;
  }

  answer(entry: Entry, refusal: string, result?: TxResult): void {
    entry.submission = undefined;
    this.admissions[entry.position] = { refusal, result };
    this.hasResults ||= result !== undefined;
    if (--this.unanswered === 0) this.finish();
  }

  /** Replies once what was accepted is on disk. */
  finish(): void {
    const { admissions } = this;
    const reply = (isSaved: boolean): void => {
      this.onEnd(this);
      this.resolve({
        admissions: isSaved
          ? admissions
          : admissions.map((one) => (isAccepted(one) ? UNSAVED : one)),
      });
    };
    if (admissions.some(isAccepted)) this.journal.save(reply);
    else reply(true);
  }

  fail(error: CallError): void {
    this.onEnd(this);
    this.reject(error);
  }
}

/** The calls that await an answer. Bounded by their transactions; beyond that, `exhausted`. */
export class Submissions {
  private readonly open = new Set<Submission>();
  private readonly maxTxs: number;
  private txs = 0;

  /** Refused transactions take no room in the pool, but their answers are held with the rest. */
  constructor(
    poolSize: number,
    private readonly journal: Journal,
  ) {
    this.maxTxs = poolSize + 2 * MAX_SUBMIT_TXS;
  }

  all(): Submission[] {
    return [...this.open];
  }

  begin(txCount: number, skipResults: boolean): Submission {
    if (txCount > MAX_SUBMIT_TXS) {
      const problem = `a call may submit ${MAX_SUBMIT_TXS} transactions, but got ${txCount}`;
      throw new CallError("invalid", problem);
    }
    if (this.txs + txCount > this.maxTxs) {
      throw new CallError("exhausted", `mempool is full: ${this.txs} txs await an answer`);
    }
    const submission = new Submission(txCount, skipResults, this.journal, this.end);
    this.open.add(submission);
    this.txs += txCount;
    return submission;
  }

  private readonly end = (submission: Submission): void => {
    if (this.open.delete(submission)) this.txs -= submission.admissions.length;
  };
}
