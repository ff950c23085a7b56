import { messageOf } from "@quorate/runtime";
import { jsonExcess } from "@quorate/types";
import { describeJson, HttpRefusal, RpcError } from "./errors.ts";
import { REQUEST_JSON_LIMITS } from "./json-limits.ts";
import { isRecord } from "./param.ts";

export interface Call {
  /** As JSON text. Undefined in a notification. */
  readonly id: string | undefined;
  readonly method: string;
  /** A JSON value, or `UrlParams`. */
  readonly params: unknown;
  /** Set when the request is not a call at all. */
  readonly fault?: RpcError;
}

export class UrlParams {
  constructor(readonly query: string) {}
}

function hasInexactId(request: unknown): boolean {
  return isRecord(request) && typeof request.id === "number" && !Number.isSafeInteger(request.id);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** The same requests with every number as its digits, since a double cannot hold every id. */
function withNumbersAsText(text: string): unknown[] {
  const quoted = text.replace(STRING_OR_NUMBER, (token, digits) => (digits ? `"${token}"` : token));
  return [JSON.parse(quoted)].flat();
}

function notACall(id: string, problem: string, got: unknown): Call {
  const fault = new RpcError(`${problem}, got ${describeJson(got)}`, "invalid-request");
  return { id, method: "", params: undefined, fault };
}

function toCall(request: unknown, asText: unknown): Call {
  if (!isRecord(request)) return notACall("null", "expected a request object", request);
  const { id: given, method, params } = request;
  if (typeof given === "boolean" || (typeof given === "object" && given !== null)) {
    return notACall("null", "id: expected a string or a number", given);
  }
  const digits = typeof given === "number" && isRecord(asText) ? String(asText.id) : undefined;
  const id = given === undefined ? undefined : (digits ?? JSON.stringify(given));
  if (typeof method !== "string") {
    return notACall(id ?? "null", "method: expected a string", method);
  }
  return { id, method, params };
}

/** An array for a batch. A `maxBatchSize` of zero is no limit. */
export function parseRequests(text: string, maxBatchSize: number): Call | Call[] {
  const excess = jsonExcess(text, REQUEST_JSON_LIMITS);
  if (excess) throw new HttpRefusal(400, `the request has ${excess}`);
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw new HttpRefusal(500, `error unmarshaling request: ${messageOf(error)}`, "parse");
  }
  const requests: unknown[] = Array.isArray(body) ? body : [body];
  if (requests.length === 0) throw new HttpRefusal(200, "the batch is empty");
  if (maxBatchSize > 0 && requests.length > maxBatchSize) {
    const data = `batch request exceeds maximum (${maxBatchSize}) allowed number of requests`;
    throw new HttpRefusal(200, `${data} (max_request_batch_size)`);
  }
  const asText = requests.some(hasInexactId) ? withNumbersAsText(text) : undefined;
  const calls = requests.map((request, index) => toCall(request, asText?.[index]));
  return Array.isArray(body) ? calls : (calls[0] as Call);
}
