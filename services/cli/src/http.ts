import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { messageOf, UserError } from "@quorate/runtime";
import { ANSWER_JSON_LIMITS, jsonExcess } from "@quorate/types";
import { z } from "zod";

/** Room for the largest block's transaction, in base64. */
const MAX_ANSWER_BYTES = 160 * 1024 * 1024;

interface Answer {
  readonly status: number;
  readonly text: string;
}

async function readText(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    bytes += chunk.length;
    if (bytes > MAX_ANSWER_BYTES)
      throw new Error(`the answer is larger than ${MAX_ANSWER_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** A GET, or a POST if there is a body. Unlike `fetch`, it loads fast and refuses no port. */
export async function exchange(url: URL, timeoutMs: number, body?: string): Promise<Answer> {
  const send = url.protocol === "https:" ? (await import("node:https")).request : httpRequest;
  const signal = AbortSignal.timeout(timeoutMs);
  const post = { method: "POST", headers: { "content-type": "application/json" } };
  try {
    const request = send(url, { agent: false, signal, ...(body === undefined ? {} : post) });
    // A failure after the answer has begun shows when that is read.
    request.on("error", () => {}).end(body);
    const [response] = (await once(request, "response")) as [IncomingMessage];
    return { status: response.statusCode ?? 0, text: await readText(response) };
  } catch (error) {
    const isRefused = (error as NodeJS.ErrnoException).code === "ECONNREFUSED";
    const known = isRefused ? "nothing listens there; is the node running?" : messageOf(error);
    const why = signal.aborted ? `no answer within ${timeoutMs / 1000} s` : known;
    throw new UserError(`cannot reach ${url.origin}: ${why}`, { cause: error });
  }
}

const envelope = z.object({
  result: z.unknown().optional(),
  error: z.object({ message: z.string(), data: z.unknown().optional() }).nullish(),
});

export function parseJsonOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export interface RpcCall<Result> {
  readonly method: string;
  readonly params: object;
  readonly result: z.ZodType<Result>;
  readonly timeoutMs: number;
}

/** Gives the checked result, and the result as the node sent it. */
export async function callRpc<Result>(
  url: URL,
  { method, params, result, timeoutMs }: RpcCall<Result>,
): Promise<{ readonly value: Result; readonly raw: unknown }> {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  const { status, text } = await exchange(url, timeoutMs, body);
  const excess = jsonExcess(text, ANSWER_JSON_LIMITS);
  if (excess) throw new UserError(`the answer of ${url.origin} to ${method} has ${excess}`);
  const answer = envelope.safeParse(parseJsonOrUndefined(text)).data;
  if (answer?.error) {
    const { message, data } = answer.error;
    throw new UserError(`${method}: ${typeof data === "string" && data ? data : message}`);
  }
  const parsed = result.safeParse(answer?.result);
  if (parsed.success) return { value: parsed.data, raw: answer?.result };
  throw new UserError(`${url.origin} did not answer ${method} as a node does (HTTP ${status})`);
}
