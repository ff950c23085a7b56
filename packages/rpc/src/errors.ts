const KINDS = {
  parse: { code: -32700, message: "Parse error. Invalid JSON" },
  "invalid-request": { code: -32600, message: "Invalid Request" },
  "method-not-found": { code: -32601, message: "Method not found" },
  "invalid-params": { code: -32602, message: "Invalid params" },
  internal: { code: -32603, message: "Internal error" },
} as const;

/**
 * Reaches the client with its message as `data`. As in CometBFT, whatever a route refuses, such as a
 * height that it lacks, is `internal`.
 */
export class RpcError extends Error {
  override readonly name: string = "RpcError";

  constructor(
    data: string,
    readonly kind: keyof typeof KINDS = "internal",
  ) {
    // A full mempool makes thousands of these a second, and nobody reads their stacks.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(data);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** A refusal of a whole HTTP request, before any of its calls has run. */
export class HttpRefusal extends RpcError {
  constructor(
    readonly status: number,
    data: string,
    kind: RpcError["kind"] = "invalid-request",
  ) {
    super(data, kind);
  }
}

/** The id is JSON text. */
export function errorText(id: string, error: RpcError): string {
  const { code, message } = KINDS[error.kind];
  const body = JSON.stringify({ code, message, data: error.message || undefined });
  return `{"jsonrpc":"2.0","id":${id},"error":${body}}`;
}

/** Enough to recognise a value by, so that an error never echoes megabytes. */
const SHOWN_CHARACTERS = 60;

export function shorten(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

export function describeJson(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shorten(value));
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
