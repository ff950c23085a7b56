import type { StatusObject } from "@grpc/grpc-js";
import { type Clock, formatHostPort, type HostPort } from "@quorate/runtime";
import { asCallError, type Endpoint } from "../call-rules.ts";
import {
  CallError,
  type MethodDefinition,
  type ServiceDefinition,
  type Stream,
  type StreamHandlers,
} from "../calls.ts";
import type { Defer } from "../scheduler.ts";
import type { SiteTls } from "../site-tls.ts";
import { SiteChannel } from "./channel.ts";
import { GrpcStream } from "./stream.ts";
import { asIs, decode, encode, fromStatus, pathOf } from "./wire.ts";

/** Calls a service at one address. */
export class GrpcEndpoint implements Endpoint {
  private readonly channel: SiteChannel;
  private readonly target: string;
  private readonly aborts = new Set<(error: CallError) => void>();
  private closed = false;

  constructor(
    private readonly service: ServiceDefinition,
    address: HostPort,
    tls: SiteTls | undefined,
    clock: Clock,
    private readonly defer: Defer,
  ) {
    this.channel = new SiteChannel(address, tls, clock);
    this.target = `${service.fullName} at ${formatHostPort(address)}`;
  }

  async call(key: string, request: unknown, deadlineMs: number): Promise<unknown> {
    if (this.closed) throw this.unavailable("this process is stopping");
    const method = this.service.methods[key] as MethodDefinition;
    try {
      const reply = await this.exchange(method, encode(method.requestType, request), deadlineMs);
      return decode(method.responseType, reply);
    } catch (error) {
      throw asCallError(error);
    }
  }

  open(key: string, handlers: StreamHandlers<unknown>): Stream<unknown> {
    if (this.closed) {
      this.defer(() => handlers.closed(this.unavailable("this process is stopping")));
      return { send: () => false, close: () => {} };
    }
    const method = this.service.methods[key] as MethodDefinition;
    const done = this.track((error) => {
      stream.finish(error);
      call.cancel();
    });
    const path = pathOf(this.service, method);
    const call = this.channel.client.makeBidiStreamRequest(path, asIs, asIs);
    const stream = new GrpcStream({
      call,
      outgoing: method.requestType,
      incoming: method.responseType,
      defer: this.defer,
      fail: () => call.cancel(),
    });
    stream.handlers = handlers;
    call.on("error", (error: Error & StatusObject) =>
      stream.finish(fromStatus(error, this.target)),
    );
    call.on("end", () => stream.close());
    call.on("status", done);
    return stream;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    for (const abort of this.aborts) abort(this.unavailable("this process is stopping"));
    this.channel.client.close();
  }

  private exchange(method: MethodDefinition, request: Buffer, deadlineMs: number): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const done = this.track((error) => {
        reject(error);
        call.cancel();
      });
      const call = this.channel.client.makeUnaryRequest(
        pathOf(this.service, method),
        asIs,
        asIs,
        request,
        { deadline: Date.now() + deadlineMs },
        (error, reply) => {
          done();
          if (error) reject(fromStatus(error, this.target));
          else resolve(reply as Buffer);
        },
      );
    });
  }

  /** Aborts a call if no connection comes, or at `close`, until the returned function is called. */
  private track(abort: (error: CallError) => void): () => void {
    const stopWaiting = this.channel.awaitConnection(() => abort(this.unavailable("no answer")));
    this.aborts.add(abort);
    return () => {
      stopWaiting();
      this.aborts.delete(abort);
    };
  }

  private unavailable(why: string): CallError {
    return new CallError("unavailable", `${this.target}: ${why}`);
  }
}
