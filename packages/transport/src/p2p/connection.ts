import type { Http2Session, Http2Stream } from "node:http2";
import type { Socket } from "node:net";
import type { Frame, Hello, Packet } from "@quorate/proto/link";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import type { Budget } from "../link/budget.ts";
import type { Link, Wire } from "../link/link.ts";
import { receiveBudget, receivedCost } from "../link/rates.ts";
import { encodeFrame, FrameReader, WINDOW_BYTES } from "./framing.ts";
import type { LocalNode } from "./hello.ts";
import type { Traffic } from "./metrics.ts";

/** For everything from the first byte to the hello. Generous, as a starting node is busy. */
const HELLO_TIMEOUT_MS = 10_000;
const BEAT_MS = 2000;
/** Beats, not seconds, so that a pause of this process is not blamed on the peer. */
const MAX_SILENT_BEATS = 5;
/** With this many frames not yet handled, reading stops and flow control holds the peer back. */
const MAX_WAITING_FRAMES = 8;

/** One socket's life, from its first byte through the hello to its end, in either direction. */
export class Connection implements Wire {
  /** Resolves with the reason. */
  readonly closed: Promise<string>;
  private resolveClosed: (reason: string) => void = () => {};
  private reason: string | undefined;
  private session: Http2Session | undefined;
  private stream: Http2Stream | undefined;
  private link: Link | undefined;
  private cancelTimer: Cancel;
  private silentBeats = 0;
  private waitingFrames = 0;
  private isBacklogged = false;
  /** Set while reading waits because the peer has exceeded `p2p.recv_rate`. */
  private cancelHold: Cancel | undefined;
  private readonly clock: Clock;
  private readonly traffic: Traffic;
  private readonly budget: Budget | undefined;

  constructor(
    private readonly socket: Socket,
    { clock, traffic, hello }: LocalNode,
  ) {
    this.clock = clock;
    this.traffic = traffic;
    this.budget = receiveBudget(hello.recvRate, clock);
    this.closed = new Promise((resolve) => {
      this.resolveClosed = resolve;
    });
    this.cancelTimer = clock.after(HELLO_TIMEOUT_MS, () => this.close("no hello came in time"));
    this.watch(socket);
  }

  get linked(): boolean {
    return this.link !== undefined;
  }

  /** The connection ends when this layer of it does. */
  watch(layer: NodeJS.EventEmitter): void {
    layer.on("error", (error: unknown) => this.close(messageOf(error)));
    layer.on("close", () => this.close("the peer closed the connection"));
  }

  useSession(session: Http2Session): void {
    this.session = session;
    this.watch(session);
    session.once("remoteSettings", () => {
      if (!session.destroyed) session.setLocalWindowSize(WINDOW_BYTES);
    });
  }

  /** `greeted` gets the peer's hello, and returns its link unless it refused the peer. */
  useStream(stream: Http2Stream, greeted: (hello: Hello) => Link | undefined): void {
    this.stream = stream;
    this.watch(stream);
    stream.on("end", () => this.close("the peer ended the link"));
    const reader = new FrameReader();
    let refused = false;
    stream.on("data", (chunk: Buffer) => {
      if (refused) return;
      this.silentBeats = 0;
      try {
        for (const [frame, bytes] of reader.read(chunk)) {
          if (refused || this.reason !== undefined) return;
          if (this.link) this.receive(this.link, frame, bytes);
          else refused = !this.greet(frame, greeted);
        }
      } catch (error) {
        this.close(messageOf(error));
      }
    });
  }

  sendHello(hello: Hello): void {
    this.send([{ hello, packets: [] }]);
  }

  write(frames: readonly Packet[][], done: () => void): void {
    for (const packets of frames) this.traffic("sent", packets);
    this.send(
      frames.map((packets) => ({ hello: undefined, packets })),
      done,
    );
  }

  close(reason: string): void {
    if (this.reason !== undefined) return;
    this.reason = reason;
    this.cancelTimer();
    this.cancelHold?.();
    this.link?.close(reason);
    // Not from within the callbacks of node:http2, which may still be reading from the socket.
    setImmediate(() => {
      this.session?.destroy();
      this.socket.destroy();
      this.resolveClosed(reason);
    });
  }

  private greet({ hello, packets }: Frame, greeted: (hello: Hello) => Link | undefined): boolean {
    if (!hello || packets.length > 0) throw new Error("the peer did not begin with a hello");
    this.link = greeted(hello);
    if (!this.link || this.reason !== undefined) return false;
    this.cancelTimer();
    this.cancelTimer = this.clock.after(BEAT_MS, () => this.beat());
    return true;
  }

  private receive(link: Link, { hello, packets }: Frame, bytes: number): void {
    if (hello) throw new Error("the peer said hello twice");
    this.traffic("received", packets);
    this.budget?.spend(receivedCost(packets, bytes));
    if (++this.waitingFrames >= MAX_WAITING_FRAMES) this.isBacklogged = true;
    this.regulate();
    link.receive(packets, () => {
      this.silentBeats = 0;
      if (--this.waitingFrames > MAX_WAITING_FRAMES / 2 || !this.isBacklogged) return;
      this.isBacklogged = false;
      this.regulate();
    });
  }

  /** Reads only while the handlers keep up, and the peer keeps to the rate. */
  private regulate(): void {
    if (this.cancelHold || this.reason !== undefined) return;
    const holdMs = this.budget?.waitMs() ?? 0;
    if (holdMs > 0) {
      this.cancelHold = this.clock.after(holdMs, () => {
        this.cancelHold = undefined;
        this.regulate();
      });
    }
    if (holdMs > 0 || this.isBacklogged) this.stream?.pause();
    else this.stream?.resume();
  }

  private send(frames: readonly Frame[], done?: () => void): void {
    const { stream } = this;
    if (!stream?.writable || this.reason !== undefined) return;
    const chunks = frames.flatMap(encodeFrame).filter((chunk) => chunk.length > 0);
    const last = chunks.pop();
    stream.cork();
    for (const chunk of chunks) stream.write(chunk);
    stream.write(last, () => done?.());
    stream.uncork();
  }

  private beat(): void {
    // A peer that is not being read cannot be heard.
    if (this.cancelHold) this.silentBeats = 0;
    if (++this.silentBeats > MAX_SILENT_BEATS) {
      this.close("the peer went silent");
      return;
    }
    if (this.stream?.writableLength === 0) this.send([{ hello: undefined, packets: [] }]);
    this.cancelTimer = this.clock.after(BEAT_MS, () => this.beat());
  }
}
