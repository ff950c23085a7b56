import type { Cancel } from "@quorate/runtime";
import type { Param } from "./param.ts";

/** A WebSocket, on which a route may go on sending after its answer. */
export interface Connection {
  readonly isOpen: boolean;
  /** Nothing bounds what `send` queues, so a sender must wait while this is true. */
  readonly isCongested: boolean;
  /** Sends both as one text. A long tail is not copied, and must not change. */
  send(head: string, tail?: Uint8Array): void;
  /** What the work sends leaves in one system call. */
  together(work: () => void): void;
  /** Calls back once: when the congestion ends or the socket closes, or at once without any. */
  whenWritable(callback: () => void): void;
  onClose(callback: () => void): Cancel;
  /** Closes at once, and frees what the client has not read. */
  cut(): void;
}

/** The client that made a call. */
export interface Caller {
  /** Set if the call came over a WebSocket. The id is JSON text, and unset in a notification. */
  readonly message?: { readonly connection: Connection; readonly id: string | undefined };
  /** True once its answer has left, or no answer can reach it. */
  readonly gone: boolean;
  /** Calls back at most once, and never if the client has already gone. */
  onGone(callback: () => void): Cancel;
}

/** In the order of positional parameters. */
export type Params = Readonly<Record<string, Param<unknown>>>;

export type Arguments<Declared extends Params> = {
  readonly [Name in keyof Declared]: Declared[Name] extends Param<infer Value, infer Required>
    ? Required extends true
      ? Value
      : Value | undefined
    : never;
};

/** A result that is already JSON text. */
export class JsonText {
  constructor(readonly text: string) {}
}

type Result = object | null;

export interface Route<Declared extends Params = Params> {
  readonly params?: Declared;
  /**
   * Ordinarily a batch runs only a few calls ahead of what its client has read. A `light` route has
   * tiny answers, so all its calls start at once. A `heavy` one may answer with megabytes, so only a
   * few of its calls run in the whole server at a time.
   */
  readonly weight?: "light" | "heavy";
  /** Throws `RpcError` to refuse. Any other error is also logged. */
  handle(args: Arguments<Declared>, caller: Caller): Result | Promise<Result>;
}

export type Routes = Readonly<Record<string, Route>>;

export function route<Declared extends Params>(definition: Route<Declared>): Route {
  return definition;
}
