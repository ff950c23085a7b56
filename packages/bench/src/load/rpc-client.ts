import { Agent, type RequestOptions, request } from "node:http";
import { urlToHttpOptions } from "node:url";

/** Three times the wait of `broadcast_tx_commit` in both engines. */
const SILENCE_LIMIT_MS = 30_000;
/** CometBFT closes an idle connection after 10 s, unannounced, and a request could cross that. */
const IDLE_LIMIT_MS = 5000;

export interface Answer<Result> {
  readonly result?: Result;
  readonly error?: { readonly message: string; readonly data?: string };
}

export function reasonOf({ error }: Answer<unknown>): string {
  return error?.data || error?.message || "an answer without a result";
}

/** JSON-RPC to one site, over connections that are kept alive: one for each open request. */
export class RpcClient {
  private readonly agent = new Agent({ keepAlive: true, timeout: IDLE_LIMIT_MS });
  private readonly options: RequestOptions;

  constructor(readonly url: string) {
    const { hostname, port, path } = urlToHttpOptions(new URL(url));
    this.options = {
      hostname,
      port,
      path,
      headers: { "content-type": "application/json" },
      method: "POST",
      agent: this.agent,
      timeout: SILENCE_LIMIT_MS,
    };
  }

  async ask<Result>(method: string, params: object): Promise<Answer<Result>> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    return JSON.parse(await this.post(body));
  }

  async call<Result>(method: string, params: object = {}): Promise<Result> {
    const answer = await this.ask<Result>(method, params);
    if (answer.result === undefined) throw new Error(`${method}: ${reasonOf(answer)}`);
    return answer.result;
  }

  /** One answer for each transaction, or a single one if the whole batch was turned down. */
  async broadcast<Result>(method: string, txsBase64: readonly string[]): Promise<Answer<Result>[]> {
    const calls = txsBase64.map(
      (tx, id) => `{"jsonrpc":"2.0","id":${id},"method":"${method}","params":{"tx":"${tx}"}}`,
    );
    const answers = JSON.parse(await this.post(`[${calls.join(",")}]`));
    return Array.isArray(answers) ? answers : [answers];
  }

  close(): void {
    this.agent.destroy();
  }

  private post(body: string): Promise<string> {
    return new Promise((resolve, reject) => {
      const sentAtMs = performance.now();
      const fail = ({ message }: Error): void => {
        const waitMs = Math.round(performance.now() - sentAtMs);
        reject(new Error(`${this.url}: ${message}, after ${waitMs} ms`));
      };
      const outgoing = request(this.options, (response) => {
        let text = "";
        response.on("data", (chunk: Buffer) => {
          text += chunk.toString("latin1");
        });
        response.on("end", () => resolve(text)).on("error", fail);
      });
      outgoing.on("timeout", () => outgoing.destroy(new Error("no answer in time")));
      outgoing.on("error", fail).end(body, "latin1");
    });
  }
}
