import type { Socket } from "node:net";
import type { Cancel, Clock } from "@quorate/runtime";
import type { WebSocket } from "ws";
import type { Connection } from "./route.ts";

/** For a client to read what it was sent. */
const PATIENCE_MS = 60_000;
/** As in CometBFT. It keeps proxies from closing a quiet subscription. */
const PING_EVERY_MS = 27_000;
/** A longer tail goes as a frame of its own, so that all its readers share one copy. */
const MAX_COPIED_BYTES = 16 * 1024;

/** The sending side of a WebSocket. */
export class SocketConnection implements Connection {
  private readonly writers = new Set<() => void>();
  private readonly mourners = new Set<() => void>();
  private cancelPatience: Cancel | undefined;
  private cancelPing: Cancel;

  constructor(
    private readonly client: WebSocket,
    private readonly socket: Socket,
    private readonly clock: Clock,
  ) {
    this.cancelPing = clock.after(PING_EVERY_MS, this.ping);
    socket.on("drain", () => this.drained());
    client.once("close", () => {
      this.cancelPing();
      for (const mourner of this.mourners) mourner();
      this.drained();
    });
  }

  get isOpen(): boolean {
    return this.client.readyState === this.client.OPEN;
  }

  get isCongested(): boolean {
    return this.socket.writableNeedDrain;
  }

  send(head: string, tail?: Uint8Array): void {
    if (!this.isOpen) return;
    if (tail === undefined) {
      this.client.send(head);
    } else if (tail.length <= MAX_COPIED_BYTES) {
      this.client.send(Buffer.concat([Buffer.from(head), tail]), { binary: false });
    } else {
      this.client.send(head, { fin: false });
      this.client.send(tail);
    }
    if (this.isCongested) this.cancelPatience ??= this.clock.after(PATIENCE_MS, () => this.cut());
  }

  together(work: () => void): void {
    this.socket.cork();
    try {
      work();
    } finally {
      this.socket.uncork();
    }
  }

  whenWritable(callback: () => void): void {
    if (this.isCongested) this.writers.add(callback);
    else callback();
  }

  onClose(callback: () => void): Cancel {
    this.mourners.add(callback);
    return () => void this.mourners.delete(callback);
  }

  cut(): void {
    this.client.terminate();
  }

  private drained(): void {
    this.cancelPatience?.();
    this.cancelPatience = undefined;
    const writers = [...this.writers];
    this.writers.clear();
    for (const writer of writers) writer();
  }

  private readonly ping = (): void => {
    if (this.isOpen && !this.isCongested) this.client.ping();
    this.cancelPing = this.clock.after(PING_EVERY_MS, this.ping);
  };
}
