import { ANSWER_JSON_LIMITS, jsonExcess } from "@quorate/types";
import * as z from "zod";

/** The commit of the largest validator set is under 4 MiB, even when indented. */
export const MAX_RESPONSE_BYTES = 8 * 1024 * 1024;
const LONGEST_QUOTE = 300;
/** Parse error, invalid request and no such method: the request's form was not understood. */
const NOT_UNDERSTOOD = [-32700, -32600, -32601];

export interface Failure {
  readonly problem: string;
  readonly remedy: "retry" | "post" | "none";
  readonly retryAfterMs?: number;
}

export type Reply = { readonly result: unknown } | Failure;

const envelopeSchema = z.object({
  result: z.unknown().optional(),
  error: z
    .object({ code: z.number(), message: z.string(), data: z.unknown().optional() })
    .nullish(),
});

/** A provider's words, made short and safe for a terminal. */
export function quote(text: string): string {
  return text.slice(0, LONGEST_QUOTE).replace(/\p{C}/gu, " ");
}

async function readText({ body }: Response, maxBytes: number): Promise<string | Failure> {
  if (!body) return "";
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let [text, bytes] = ["", 0];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    bytes += chunk.value.length;
    if (bytes > maxBytes) {
      await reader.cancel();
      return { problem: `the answer is larger than ${maxBytes} bytes`, remedy: "none" };
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  text += decoder.decode();
  const excess = jsonExcess(text, ANSWER_JSON_LIMITS);
  return excess ? { problem: `the answer has ${excess}`, remedy: "none" } : text;
}

function parseEnvelope(text: string): z.infer<typeof envelopeSchema> | undefined {
  try {
    return envelopeSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function httpFailure({ status, headers }: Response): Failure {
  const problem = `HTTP status ${status}`;
  if ([400, 404, 405, 501].includes(status)) return { problem, remedy: "post" };
  if (status < 400) return { problem: `${problem}; redirects are not followed`, remedy: "none" };
  if (status < 500 && status !== 408 && status !== 429) return { problem, remedy: "none" };
  return { problem, remedy: "retry", retryAfterMs: Number(headers.get("retry-after")) * 1000 || 0 };
}

export async function readReply(response: Response, maxBytes: number): Promise<Reply> {
  const text = await readText(response, maxBytes);
  if (typeof text !== "string") return text;
  const { result, error } = parseEnvelope(text) ?? {};
  // CometBFT sends its errors with status 500, so the body says more than the status.
  if (error && response.status !== 429) {
    const { code, message, data } = error;
    const problem = quote(typeof data === "string" && data ? `${message}: ${data}` : message);
    return { problem, remedy: NOT_UNDERSTOOD.includes(code) ? "post" : "retry" };
  }
  if (!response.ok) return httpFailure(response);
  return result ? { result } : { problem: "the answer is not a JSON-RPC result", remedy: "none" };
}
