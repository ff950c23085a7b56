import type { Cancel } from "@quorate/runtime";
import { notServed, type StreamAcceptor, type UnaryHandler } from "./call-rules.ts";
import type { CallError, ServiceDefinition, Stream, StreamHandlers } from "./calls.ts";

type Abort = (error: CallError) => void;

interface Served {
  readonly implementation: Readonly<Record<string, UnaryHandler | StreamAcceptor>>;
  readonly streams: Set<Abort>;
}

/** The services that this process serves, whichever way their calls arrive. */
export class Directory {
  private readonly served = new Map<string, Served>();
  private readonly cancels = new Set<Cancel>();

  add(service: ServiceDefinition, implementation: object): Cancel {
    if (this.served.has(service.fullName)) {
      throw new Error(`${service.fullName} is already being served`);
    }
    const streams = new Set<Abort>();
    this.served.set(service.fullName, { implementation, streams } as Served);
    const cancel = (): void => {
      if (!this.cancels.delete(cancel)) return;
      this.served.delete(service.fullName);
      for (const abort of streams) abort(notServed(service));
    };
    this.cancels.add(cancel);
    return cancel;
  }

  async call(service: ServiceDefinition, method: string, request: unknown): Promise<unknown> {
    const { implementation } = this.find(service);
    return (implementation[method] as UnaryHandler).call(implementation, request);
  }

  /** Throws if the service is away or refuses. `abort` is called if it is withdrawn later. */
  accept(
    service: ServiceDefinition,
    method: string,
    stream: Stream<unknown> & { abort: Abort },
  ): StreamHandlers<unknown> {
    const { implementation, streams } = this.find(service);
    const handlers = (implementation[method] as StreamAcceptor).call(implementation, stream);
    const abort: Abort = (error) => stream.abort(error);
    streams.add(abort);
    return {
      message: (message) => handlers.message(message),
      drained: () => handlers.drained?.(),
      closed(error) {
        streams.delete(abort);
        handlers.closed(error);
      },
    };
  }

  clear(): void {
    for (const cancel of this.cancels) cancel();
  }

  private find(service: ServiceDefinition): Served {
    const served = this.served.get(service.fullName);
    if (!served) throw notServed(service);
    return served;
  }
}
