import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Cancel } from "@quorate/runtime";
import type { Caller } from "./route.ts";

/** Node runs a connection's pipelined requests all at once. A client that sends more is cut off. */
const MAX_PIPELINED_REQUESTS = 128;

/** Bytes that all of a server's clients together make it hold. */
export interface Held {
  requestBytes: number;
  answerBytes: number;
}

/** One HTTP request, from its headers until its answer has left or its client has. */
export class Exchange implements Caller {
  gone = false;
  message: Caller["message"];
  private readonly mine: Held = { requestBytes: 0, answerBytes: 0 };
  private readonly callbacks = new Set<() => void>();

  constructor(readonly serverHolds: Held) {}

  onGone(callback: () => void): Cancel {
    this.callbacks.add(callback);
    return () => void this.callbacks.delete(callback);
  }

  get othersAnswerBytes(): number {
    return this.serverHolds.answerBytes - this.mine.answerBytes;
  }

  /** A negative count gives bytes back. The rest are given back at the end. */
  hold(what: keyof Held, bytes: number): void {
    if (this.gone) return;
    this.mine[what] += bytes;
    this.serverHolds[what] += bytes;
  }

  end(): void {
    if (this.gone) return;
    this.hold("requestBytes", -this.mine.requestBytes);
    this.hold("answerBytes", -this.mine.answerBytes);
    this.gone = true;
    for (const callback of this.callbacks) callback();
    this.callbacks.clear();
  }
}

export class Exchanges {
  private readonly held: Held = { requestBytes: 0, answerBytes: 0 };
  private readonly bySocket = new WeakMap<Socket, Set<Exchange>>();

  begin(socket: Socket, response: ServerResponse): Exchange {
    const exchange = new Exchange(this.held);
    const open = this.bySocket.get(socket) ?? this.watch(socket);
    open.add(exchange);
    response.once("close", () => {
      open.delete(exchange);
      exchange.end();
    });
    // A quiet socket is at fault only if its client has stopped reading, not while a route waits.
    response.on("timeout", () => {
      if (socket.writableLength > 0) socket.destroy();
    });
    if (open.size > MAX_PIPELINED_REQUESTS) socket.destroy();
    if (socket.destroyed) exchange.end();
    return exchange;
  }

  isAnswering(socket: Socket): boolean {
    return Boolean(this.bySocket.get(socket)?.size);
  }

  /** For a call that came over a WebSocket. The caller ends it. */
  beginMessage(): Exchange {
    return new Exchange(this.held);
  }

  /** A response that waits behind a pipelined one is not told when its socket closes. */
  private watch(socket: Socket): Set<Exchange> {
    const open = new Set<Exchange>();
    this.bySocket.set(socket, open);
    socket.once("close", () => {
      for (const exchange of open) exchange.end();
    });
    return open;
  }
}
