import type { Cancel, Clock } from "@quorate/runtime";
import type { NatsConnection } from "nats";

/**
 * The client hands everything to the socket, whose buffer has no limit. So bytes count until the
 * server has answered a ping sent after them, and beyond this many, messages are dropped.
 */
const MAX_UNCONFIRMED_BYTES = 32 * 1024 * 1024;
/** Pings early enough that a healthy server never comes near the limit. */
const CONFIRM_EVERY_BYTES = 1024 * 1024;
/** Roughly what a queued write costs besides its payload. */
const MESSAGE_OVERHEAD_BYTES = 256;
const BEAT_MS = 2000;
/** Beats, not seconds, so that a pause of this process is not blamed on the server. */
const MAX_SILENT_BEATS = 5;

/** One connection to the server: bounds what waits in it, and notices when the server is silent. */
export class NatsSession {
  private unconfirmedBytes = 0;
  private confirming = false;
  private silentBeats = 0;
  private cancelBeat: Cancel;

  constructor(
    readonly connection: NatsConnection,
    private readonly clock: Clock,
    private readonly onSilence: () => void,
  ) {
    this.cancelBeat = clock.after(BEAT_MS, () => this.beat());
  }

  /** Returns the reason if the message was dropped. */
  publish(subject: string, encode: () => Uint8Array): "backlog" | "oversized" | undefined {
    if (this.unconfirmedBytes >= MAX_UNCONFIRMED_BYTES) return "backlog";
    const bytes = encode();
    if (bytes.length > (this.connection.info?.max_payload ?? Infinity)) return "oversized";
    this.connection.publish(subject, bytes);
    this.unconfirmedBytes += bytes.length + MESSAGE_OVERHEAD_BYTES;
    if (this.unconfirmedBytes >= CONFIRM_EVERY_BYTES) this.confirm();
    return undefined;
  }

  stop(): void {
    this.cancelBeat();
  }

  private confirm(): void {
    if (this.confirming) return;
    this.confirming = true;
    const bytes = this.unconfirmedBytes;
    this.connection.flush().then(
      () => {
        this.confirming = false;
        this.silentBeats = 0;
        this.unconfirmedBytes -= bytes;
        if (this.unconfirmedBytes >= CONFIRM_EVERY_BYTES) this.confirm();
      },
      () => {},
    );
  }

  private beat(): void {
    if (++this.silentBeats > MAX_SILENT_BEATS) {
      this.onSilence();
      return;
    }
    this.confirm();
    this.cancelBeat = this.clock.after(BEAT_MS, () => this.beat());
  }
}
