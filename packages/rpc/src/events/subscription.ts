// What a subscription looks like on the wire, whoever serves it.
import { parseQuery, type Query, QueryError } from "@quorate/query";
import { RpcError } from "../errors.ts";
import type { Caller, Connection } from "../route.ts";

/** The id is kept, and repeated in every event. */
const MAX_ID_CHARACTERS = 256;

export interface SubscriptionRequest {
  readonly connection: Connection;
  /** As JSON text. */
  readonly id: string;
  readonly text: string;
  readonly query: Query;
}

/** As in CometBFT, these routes do not exist over HTTP. */
export function socketOf({ message }: Caller): NonNullable<Caller["message"]> {
  if (!message) throw new RpcError("", "method-not-found");
  return message;
}

export function readQuery(text: string): Query {
  try {
    return parseQuery(text);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new RpcError(`failed to parse query: ${error.message}`);
  }
}

export function subscriptionRequest(caller: Caller, text: string): SubscriptionRequest {
  const { connection, id } = socketOf(caller);
  if (id === undefined || id.length > MAX_ID_CHARACTERS) {
    throw new RpcError(`a subscription needs an id of at most ${MAX_ID_CHARACTERS} characters`);
  }
  return { connection, id, text, query: readQuery(text) };
}

/** What goes before an event's `tail`. */
export function eventHead({ id, text }: SubscriptionRequest): string {
  return `{"jsonrpc":"2.0","id":${id},"result":{"query":${JSON.stringify(text)},`;
}

export function cancellationText({ id }: SubscriptionRequest, reason: string): string {
  const data = `subscription was canceled (reason: ${reason})`;
  const error = JSON.stringify({ code: -32000, message: "Server error", data });
  return `{"jsonrpc":"2.0","id":${id},"error":${error}}`;
}
