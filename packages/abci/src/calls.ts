import type * as abci from "@quorate/proto/abci";
import { ABCIDefinition } from "@quorate/proto/abci";

export type Protocol = "socket" | "grpc";

type Requests = NonNullable<abci.Request["value"]>;
type Responses = NonNullable<abci.Response["value"]>;

export type Call = Requests["$case"];
export type RequestOf<Name extends Call> = Extract<Requests, { $case: Name }>["value"];
export type ResponseOf<Name extends Call> = Extract<Responses, { $case: Name }>["value"];

/** Twice the largest block, since its results can outgrow it. */
export const MAX_MESSAGE_BYTES = 200 * 1024 * 1024;

/** In the order in which CometBFT opens them, which some applications count on. */
export const CONNECTION_NAMES = ["query", "snapshot", "mempool", "consensus"] as const;
export type ConnectionName = (typeof CONNECTION_NAMES)[number];

/** The name that the specification gives it, such as `CheckTx`. */
export function nameOf(call: Call): string {
  return ABCIDefinition.methods[call].name;
}

/** One of the four connections to an application. It is never opened twice. */
export interface Connection {
  /** Rejects with `ApplicationException`, or with the error that `close` is later given. */
  ask(call: Call, request: unknown): Promise<unknown>;
  close(why: Error): void;
}

/** Called when a connection can carry no more calls. Its owner then closes it. */
export type Broken = (why: Error) => void;
