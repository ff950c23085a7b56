import type { Answers } from "./answers.ts";

/** The folder above the script's, so that a proxy may serve the gateway under a prefix. */
export const GATEWAY = new URL("..", import.meta.url);

/** Longer than any wait that a gateway imposes by default, with time to send a full block. */
const TIMEOUT_MS = 60_000;
/** A full block of the default size takes 28 MiB. Parsing much more would stall the page. */
const MAX_ANSWER_BYTES = 64 * 2 ** 20;

/** The gateway gave no answer, so the same call may work later. */
export class Unreachable extends Error {}
/** The gateway answered with an error, or with more than the page can hold. */
export class Refused extends Error {}

interface CallOptions {
  readonly signal?: AbortSignal;
  readonly maxBytes?: number;
}

interface Envelope<Result> {
  readonly result?: Result;
  readonly error?: { readonly message: string; readonly data?: string };
}

async function readText(response: Response, maxBytes: number): Promise<string> {
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let bytes = 0;
  for (;;) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return text;
    bytes += chunk.length;
    if (bytes > maxBytes) {
      await reader?.cancel();
      throw new Refused(`The answer is above ${maxBytes / 2 ** 20} MiB, too large to show here.`);
    }
    text += decoder.decode(chunk, { stream: true });
  }
}

async function post<Result>(body: string, options: CallOptions): Promise<Envelope<Result>> {
  const { signal, maxBytes = MAX_ANSWER_BYTES } = options;
  const signals = [AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])];
  try {
    const response = await fetch(GATEWAY, {
      method: "POST",
      body,
      signal: AbortSignal.any(signals),
    });
    return JSON.parse(await readText(response, maxBytes));
  } catch (error) {
    throw error instanceof Refused ? error : new Unreachable("The gateway does not answer.");
  }
}

export async function call<Method extends keyof Answers>(
  method: Method,
  params: Readonly<Record<string, string>> = {},
  options: CallOptions = {},
): Promise<Answers[Method]> {
  const request = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  const { result, error } = await post<Answers[Method]>(request, options);
  if (result) return result;
  throw new Refused(error?.data || error?.message || "The gateway gave an empty answer.");
}

/** For lookups, where a refusal is how a gateway says that it has no such thing. */
export function orRefusal(error: unknown): Refused {
  if (error instanceof Refused) return error;
  throw error;
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
