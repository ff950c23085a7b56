import { messageOf } from "@quorate/runtime";
import { CallError, type ServiceDefinition, type Stream, type StreamHandlers } from "./calls.ts";

// What the in-process and the gRPC calls have in common, so that they behave alike.

export const DEFAULT_DEADLINE_MS = 10_000;

/** With this many messages waiting, `send` asks the sender to hold back. */
export const STREAM_CONGESTED_MESSAGES = 64;
/** With more than this many waiting, the stream is closed: the sender is not listening. */
export const STREAM_MAX_MESSAGES = 4096;

export type UnaryHandler = (request: unknown) => unknown;
export type StreamAcceptor = (stream: Stream<unknown>) => StreamHandlers<unknown>;

/** A service's methods, by their key in its definition, with the message types erased. */
export interface Endpoint {
  call(method: string, request: unknown, deadlineMs: number): Promise<unknown>;
  open(method: string, handlers: StreamHandlers<unknown>): Stream<unknown>;
}

export function asCallError(error: unknown): CallError {
  return error instanceof CallError ? error : new CallError("internal", messageOf(error));
}

export function notServed(service: ServiceDefinition): CallError {
  return new CallError("unavailable", `${service.fullName} is not being served`);
}

export function streamOverflow(): CallError {
  return new CallError("exhausted", "the stream's sender did not wait for its receiver");
}
