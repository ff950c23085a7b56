import { copyBytes, mapKey, sha256 } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";
import type { Cancel, Clock } from "@quorate/runtime";
import { type Evidence, InvalidDataError } from "@quorate/types";
import { decodeEvidence, encodeEvidence, readBounded } from "./encoding.ts";
import { type Addition, MAX_PENDING } from "./store.ts";

/** Holds all that a peer has pending. More is dropped, and comes again within seconds. */
const MAX_QUEUED = MAX_PENDING;
/** Room for eight of the largest attacks. */
const MAX_QUEUED_BYTES = 4 * 1024 * 1024;
/** Refusing a signature takes over a millisecond, so forgeries get a tenth of the time at most. */
export const PAUSE_AFTER_FAILURE_MS = 20;

export type Outcome = Addition | "expired" | "unreadable" | "invalid" | "overflow";

export interface Judge {
  /** The outcome, if it shows without a call or a signature check. */
  screen(evidence: Evidence): Outcome | undefined;
  examine(evidence: Evidence): Promise<Outcome>;
  record(outcome: Outcome, count?: number): void;
}

function outcomeOf(error: unknown): Outcome {
  return error instanceof InvalidDataError ? "invalid" : "unreadable";
}

/** Evidence from peers, examined one piece at a time. */
export class Inbox {
  /** Encoded, and by the hash of all of it: a forgery must not stand in for the real piece. */
  private readonly queue = new Map<string, Uint8Array>();
  private queuedBytes = 0;
  private busy = false;
  private cancelPause: Cancel | undefined;
  private stopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly judge: Judge,
  ) {}

  receive({ evidence: pieces }: pb.EvidenceList): void {
    for (const piece of pieces.slice(0, MAX_QUEUED)) {
      const outcome = this.enqueue(piece);
      if (outcome) this.judge.record(outcome);
    }
    if (pieces.length > MAX_QUEUED) this.judge.record("overflow", pieces.length - MAX_QUEUED);
    if (!this.busy) void this.work();
  }

  stop(): void {
    this.stopped = true;
    this.queue.clear();
    this.cancelPause?.();
  }

  private enqueue(piece: pb.Evidence): Outcome | undefined {
    if (this.queue.size >= MAX_QUEUED || this.queuedBytes >= MAX_QUEUED_BYTES) return "overflow";
    try {
      const evidence = readBounded(piece);
      const outcome = this.judge.screen(evidence);
      if (outcome) return outcome;
      const bytes = copyBytes(encodeEvidence(evidence));
      const key = mapKey(sha256(bytes));
      if (!this.queue.has(key)) this.queuedBytes += bytes.length;
      this.queue.set(key, bytes);
      return undefined;
    } catch (error) {
      return outcomeOf(error);
    }
  }

  private async work(): Promise<void> {
    this.busy = true;
    for (const [key, bytes] of this.queue) {
      const outcome = await this.judge.examine(decodeEvidence(bytes)).catch(outcomeOf);
      this.queue.delete(key);
      this.queuedBytes -= bytes.length;
      this.judge.record(outcome);
      if (this.stopped || (outcome !== "invalid" && outcome !== "unreadable")) continue;
      this.cancelPause = this.clock.after(PAUSE_AFTER_FAILURE_MS, () => void this.work());
      return;
    }
    this.busy = false;
  }
}
