import type { Readable, Writable } from "node:stream";
import {
  asCallError,
  STREAM_CONGESTED_MESSAGES,
  STREAM_MAX_MESSAGES,
  streamOverflow,
} from "../call-rules.ts";
import type { CallError, Codec, Stream, StreamHandlers } from "../calls.ts";
import type { Defer } from "../scheduler.ts";
import { decode, encode, MAX_MESSAGE_BYTES } from "./wire.ts";

/** Enough to keep the socket busy until the sender's next turn. */
const CONGESTED_BYTES = 4 * 1024 * 1024;

export interface StreamOptions {
  readonly call: Pick<Readable, "on"> & Pick<Writable, "write"> & { end(): void };
  readonly outgoing: Codec<unknown>;
  readonly incoming: Codec<unknown>;
  readonly defer: Defer;
  /** Ends the call abnormally, in the way of this end. */
  fail(error: CallError): void;
}

/** Either end of a gRPC stream. */
export class GrpcStream implements Stream<unknown> {
  handlers: StreamHandlers<unknown> | undefined;
  private open = true;
  private waiting = 0;
  private waitingBytes = 0;
  private congested = false;

  constructor(private readonly options: StreamOptions) {
    options.call.on("data", (bytes: Buffer) => {
      this.tell((handlers) => handlers.message(decode(options.incoming, bytes)));
    });
  }

  send(message: unknown): boolean {
    if (!this.open) return false;
    try {
      if (this.waiting >= STREAM_MAX_MESSAGES || this.waitingBytes > MAX_MESSAGE_BYTES) {
        throw streamOverflow();
      }
      const bytes = encode(this.options.outgoing, message);
      this.waiting++;
      this.waitingBytes += bytes.length;
      this.options.call.write(bytes, () => this.written(bytes.length));
    } catch (error) {
      this.abort(asCallError(error));
      return false;
    }
    this.congested ||=
      this.waiting >= STREAM_CONGESTED_MESSAGES || this.waitingBytes >= CONGESTED_BYTES;
    return !this.congested;
  }

  close(): void {
    if (this.finish(undefined)) this.options.call.end();
  }

  abort(error: CallError): void {
    if (this.finish(error)) this.options.fail(error);
  }

  /** Marks the stream closed without touching the call. False if it was closed before. */
  finish(error: CallError | undefined): boolean {
    if (!this.open) return false;
    this.open = false;
    this.options.defer(() => this.handlers?.closed(error));
    return true;
  }

  private written(bytes: number): void {
    this.waiting--;
    this.waitingBytes -= bytes;
    if (this.waiting > 0 || !this.congested) return;
    this.congested = false;
    this.tell((handlers) => handlers.drained?.());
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
