import { z } from "zod";
import { PATIENCE_MS } from "./wait.ts";

/** Well under the gateway's limit of 1,000, and answered within a second or so. */
const BATCH_CALLS = 200;

const answersSchema = z.array(
  z.object({ result: z.unknown().optional(), error: z.unknown().optional() }),
);

export const heightSchema = z.string().regex(/^\d+$/).transform(Number);
export const bytesSchema = z
  .base64()
  .nullish()
  .transform((text) => Buffer.from(text ?? "", "base64"));

export interface Method<Result> {
  readonly name: string;
  readonly result: z.ZodType<Result>;
}

export function request(url: string, signal: AbortSignal, body?: object): Promise<Response> {
  return fetch(url, {
    ...(body && { method: "POST", body: JSON.stringify(body) }),
    // A kept connection could be one to a process that has since been killed.
    headers: { connection: "close" },
    signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]),
  });
}

/** Calls the method once for each set of parameters. Any error fails them all. */
export async function callEach<Result>(
  url: string,
  { name, result }: Method<Result>,
  paramsOfEach: readonly object[],
  signal: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < paramsOfEach.length; start += BATCH_CALLS) {
    const calls = paramsOfEach
      .slice(start, start + BATCH_CALLS)
      .map((params, id) => ({ jsonrpc: "2.0", id, method: name, params }));
    const response = await request(url, signal, calls);
    for (const answer of answersSchema.length(calls.length).parse(await response.json())) {
      if (answer.error) throw new Error(`${name} at ${url}: ${JSON.stringify(answer.error)}`);
      results.push(result.parse(answer.result));
    }
  }
  return results;
}

export async function call<Result>(
  url: string,
  method: Method<Result>,
  params: object,
  signal: AbortSignal,
): Promise<Result> {
  return (await callEach(url, method, [params], signal))[0] as Result;
}
