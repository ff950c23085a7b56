import { connect, type Socket } from "node:net";
import { Request, Response } from "@quorate/proto/abci";
import { messageOf } from "@quorate/runtime";
import type { AbciAddress } from "../address.ts";
import { type Broken, type Call, type Connection, nameOf } from "../calls.ts";
import { ApplicationAway, ApplicationException, ProtocolError } from "../errors.ts";
import { FrameReader, frame } from "./frames.ts";

/** The system would try a silent host for minutes. */
const CONNECT_TIMEOUT_MS = 5000;
/** Probes after this much silence find a host that has vanished without closing. */
const KEEP_ALIVE_MS = 10_000;

interface Asked {
  readonly call: Call;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

function ignore(): void {}

/** Sends the calls of one moment together, with a Flush after them. Answers come in that order. */
export class SocketConnection implements Connection {
  readonly #socket: Socket;
  readonly #frames = new FrameReader();
  readonly #asked: Asked[] = [];
  readonly #unsent: Uint8Array[] = [];

  constructor(
    address: AbciAddress,
    private readonly broken: Broken,
  ) {
    const socket = connect({ ...address, noDelay: true, timeout: CONNECT_TIMEOUT_MS });
    socket.on("connect", () => socket.setTimeout(0).setKeepAlive(true, KEEP_ALIVE_MS));
    socket.on("timeout", () => broken(new ApplicationAway("connecting timed out")));
    socket.on("error", (error) => broken(new ApplicationAway(messageOf(error))));
    socket.on("end", () => broken(new ApplicationAway("it closed the connection")));
    socket.on("data", (chunk) => this.#receive(chunk));
    this.#socket = socket;
  }

  ask(call: Call, request: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const isFirst = this.#unsent.length === 0;
      this.#enqueue({ call, resolve, reject }, request);
      if (isFirst) queueMicrotask(() => this.#flush());
    });
  }

  close(why: Error): void {
    this.#socket.destroy();
    for (const { reject } of this.#asked.splice(0)) reject(why);
  }

  #enqueue(asked: Asked, request: unknown): void {
    const message = { value: { $case: asked.call, value: request } } as Request;
    this.#unsent.push(...frame(Request.encode(message).finish()));
    this.#asked.push(asked);
  }

  #flush(): void {
    if (this.#socket.destroyed) return;
    this.#enqueue({ call: "flush", resolve: ignore, reject: ignore }, {});
    this.#socket.write(Buffer.concat(this.#unsent.splice(0)));
  }

  #receive(chunk: Uint8Array): void {
    try {
      for (const message of this.#frames.read(chunk)) this.#settle(Response.decode(message));
    } catch (error) {
      const due = this.#asked[0];
      const what = due ? `the application's answer to ${nameOf(due.call)}` : "an unasked answer";
      this.broken(new ProtocolError(`${what} is illegal: ${messageOf(error)}`));
    }
  }

  #settle({ value: answer }: Response): void {
    const due = this.#asked[0];
    if (answer === undefined) throw new Error("it is empty, or of a kind that ABCI 2.0 lacks");
    if (answer.$case === "exception") {
      const said = `Exception: ${answer.value.error}`;
      if (due === undefined || due.call === "flush") throw new Error(`it is an ${said}`);
      due.reject(new ApplicationException(said));
    } else if (answer.$case === due?.call) {
      due.resolve(answer.value);
    } else {
      const kind = nameOf(answer.$case);
      throw new Error(`it answers ${kind}, and so is out of order or of the wrong kind`);
    }
    this.#asked.shift();
  }
}
