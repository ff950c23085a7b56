import { on, once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";

/** A WebSocket client that takes its messages one at a time. */
export async function subscriber({ url }) {
  const socket = new WebSocket(`${url}/websocket`);
  const messages = on(socket, "message", { close: ["close"] });
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  /** Undefined once the socket has closed. */
  async function next() {
    const { value } = await messages.next();
    return value && JSON.parse(value[0]);
  }
  const send = (method: string, params?: unknown, id: unknown = 1) =>
    socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
  function ask(method: string, params?: unknown, id: unknown = 1) {
    send(method, params, id);
    return next();
  }
  return {
    socket,
    next,
    send,
    ask,
    async subscribe(query: string, from_height?: number, id: unknown = 1) {
      const answer = await ask("subscribe", { query, from_height }, id);
      expect(answer).toEqual({ jsonrpc: "2.0", id, result: {} });
    },
    async take(count: number) {
      const results = [];
      while (results.length < count) results.push((await next()).result);
      return results;
    },
  };
}

export const named = (name: string) => `tm.event = '${name}'`;
export const nameOf = (result) => result.events["tm.event"][0];
export const heightOf = ({ data: { value } }) =>
  Number((value.TxResult ?? value.block?.header ?? value.header ?? value).height);
