// A node on loopback changes one answer. A light client refuses it, or learns only what is true.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { LightClientError, RpcProvider } from "@quorate/light";
import { lightQuestions } from "../light-questions.ts";
import { mutateJson } from "../mutate/json.ts";
import type { Target } from "../target.ts";

/** Gives the URL. The server never keeps the process alive. */
async function serve(body: () => string): Promise<string> {
  const server = createServer((_, response) => response.end(body()));
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export const lightAnswers: Target = {
  runsPerSecond: 250,
  async prepare() {
    let body = "";
    const url = await serve(() => body);
    const newProvider = (): RpcProvider => new RpcProvider(url, { attempts: 1 });
    const cases: { text: string; truth: unknown; ask(): Promise<unknown> }[] = [];
    for (const { result, learn } of await lightQuestions()) {
      body = JSON.stringify({ jsonrpc: "2.0", id: 1, result });
      const ask = (): Promise<unknown> => learn(newProvider());
      cases.push({ text: body, truth: await ask(), ask });
    }
    return async (random, tally) => {
      const { text, truth, ask } = random.pick(cases);
      body = mutateJson(random, text);
      await tally.attempt(LightClientError, async () => assert.deepEqual(await ask(), truth));
    };
  },
};
