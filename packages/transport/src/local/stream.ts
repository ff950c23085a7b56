import {
  asCallError,
  STREAM_CONGESTED_MESSAGES,
  STREAM_MAX_MESSAGES,
  streamOverflow,
} from "../call-rules.ts";
import type { CallError, Stream, StreamHandlers } from "../calls.ts";
import type { Defer } from "../scheduler.ts";

/** One end of a stream within the process. Messages are handed over as they are. */
export class LocalStream implements Stream<unknown> {
  handlers: StreamHandlers<unknown> | undefined;
  readonly other: LocalStream;
  private open = true;
  private waiting = 0;
  private congested = false;

  constructor(
    private readonly defer: Defer,
    other?: LocalStream,
  ) {
    this.other = other ?? new LocalStream(defer, this);
  }

  send(message: unknown): boolean {
    if (!this.open) return false;
    if (this.waiting >= STREAM_MAX_MESSAGES) {
      this.abort(streamOverflow());
      return false;
    }
    this.waiting++;
    this.defer(() => {
      this.waiting--;
      this.other.tell((handlers) => handlers.message(message));
      if (this.waiting > 0 || !this.congested) return;
      this.congested = false;
      this.tell((handlers) => handlers.drained?.());
    });
    this.congested ||= this.waiting >= STREAM_CONGESTED_MESSAGES;
    return !this.congested;
  }

  close(): void {
    this.abort(undefined);
  }

  /** The other end still gets what was sent before. */
  abort(error: CallError | undefined): void {
    if (!this.open) return;
    this.open = false;
    this.defer(() => this.handlers?.closed(error));
    this.defer(() => this.other.abort(error));
  }

  private tell(event: (handlers: StreamHandlers<unknown>) => void): void {
    if (!this.open || !this.handlers) return;
    try {
      event(this.handlers);
    } catch (error) {
      this.abort(asCallError(error));
    }
  }
}
