import type { Socket } from "node:net";
import type { Application } from "./application.ts";
import type { Call } from "./calls.ts";

/** Gives the answer, or a promise of it. */
export type Dispatch = (call: Call, request: unknown) => unknown;

/** Speaks one protocol on the sockets that it is given. */
export interface Responder {
  accept(socket: Socket): void;
  close?(): void;
}

export interface Dispatcher {
  readonly dispatch: Dispatch;
  /** Resolves once the calls that have been made have ended. */
  idle(): Promise<unknown>;
}

/**
 * Runs every call but Query in turn, whichever connection it came on. A node that reconnects then
 * hears from Info only after the Commit that it left running. Each server bounds what may wait.
 */
export function createDispatcher(application: Application): Dispatcher {
  const methods = application as unknown as Record<Call, (request: unknown) => unknown>;
  let lastCall: Promise<unknown> = Promise.resolve();
  return {
    dispatch(call, request) {
      if (call === "echo" || call === "flush") return request;
      if (call === "query") return methods.query(request);
      const answer = lastCall.then(() => methods[call](request));
      lastCall = answer.catch(() => undefined);
      return answer;
    },
    idle: () => lastCall,
  };
}
