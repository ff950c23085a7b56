import http from "node:http";
import https from "node:https";
import { urlToHttpOptions } from "node:url";
import { LoadError } from "./load-error.ts";

/** Three times the wait of `broadcast_tx_commit` in both engines. */
const SILENCE_LIMIT_MS = 30_000;
/** CometBFT closes an idle connection after 10 s, unannounced, and a request could cross that. */
const IDLE_LIMIT_MS = 5000;
/** Several times the answers to the largest batch. */
const MAX_ANSWER_BYTES = 16 * 1024 * 1024;

export interface Answer<Result> {
  readonly result?: Result;
  readonly error?: { readonly message?: unknown; readonly data?: unknown };
}

export function reasonOf({ error }: Answer<unknown>): string {
  const texts = [error?.data, error?.message].filter((text) => typeof text === "string");
  return texts.find((text) => text !== "") ?? "an answer without a result";
}

export function parseAnswer(body: Buffer): object {
  try {
    const answer: unknown = JSON.parse(body.toString());
    if (typeof answer === "object" && answer !== null) return answer;
  } catch {
    // Reported below, as is JSON of the wrong kind.
  }
  throw new LoadError(
    `the answer is not JSON-RPC: ${JSON.stringify(body.toString("utf8", 0, 80))}`,
  );
}

/** JSON-RPC to one site, over connections that are kept alive: one for each open request. */
export class RpcClient {
  /** Without any password, so fit for messages. */
  readonly url: string;
  private readonly protocol: typeof http | typeof https;
  private readonly agent: http.Agent;
  private readonly options: http.RequestOptions;

  constructor(address: string) {
    const url = new URL(address);
    const { hostname, port, path, auth } = urlToHttpOptions(url);
    this.url = url.origin;
    this.protocol = url.protocol === "https:" ? https : http;
    this.agent = new this.protocol.Agent({ keepAlive: true, timeout: IDLE_LIMIT_MS });
    this.options = {
      hostname,
      port,
      path,
      auth,
      headers: { "content-type": "application/json" },
      method: "POST",
      agent: this.agent,
      timeout: SILENCE_LIMIT_MS,
    };
  }

  async ask<Result>(method: string, params: object): Promise<Answer<Result>> {
    return parseAnswer(await this.post(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params })));
  }

  async call<Result>(method: string, params: object = {}): Promise<Result> {
    const answer = await this.ask<Result>(method, params);
    if (answer.result === undefined) throw new LoadError(`${method}: ${reasonOf(answer)}`);
    return answer.result;
  }

  post(body: string | Buffer): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const fail = ({ message, code }: NodeJS.ErrnoException): void => {
        const why = code === "ECONNREFUSED" ? "nothing listens there" : message;
        reject(new LoadError(`no answer from ${this.url}: ${why}`));
      };
      const outgoing = this.protocol.request(this.options, (response) => {
        const chunks: Buffer[] = [];
        let bytes = 0;
        response.on("data", (chunk: Buffer) => {
          chunks.push(chunk);
          bytes += chunk.length;
          if (bytes > MAX_ANSWER_BYTES) outgoing.destroy(new Error("it sends too much"));
        });
        response.on("end", () => resolve(Buffer.concat(chunks, bytes))).on("error", fail);
      });
      outgoing.on("timeout", () => {
        outgoing.destroy(new Error(`it was silent for ${SILENCE_LIMIT_MS / 1000} s`));
      });
      outgoing.on("error", fail).end(body);
    });
  }

  close(): void {
    this.agent.destroy();
  }
}
