import { connect } from "node:net";
import { testContext } from "@quorate/testkit";
import { onTestFinished } from "vitest";
import { param, type Routes, route, startRpcServer } from "../src/index.ts";

const hex = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString("hex");

const echo = route({
  params: {
    tx: param.base64,
    data: param.hex,
    height: param.integer,
    prove: param.boolean,
    path: param.text,
  },
  handle: (args) => ({ ...args, tx: hex(args.tx), data: hex(args.data) }),
});

export async function serve(routes: Routes = {}, options = {}, extras = {}) {
  const context = testContext(options);
  const limits = context.config.rpc;
  const server = await startRpcServer(
    { address: limits.laddr, routes: { echo, ...routes }, limits, ...extras },
    context,
  );
  onTestFinished(server.stop);
  const send = (body: unknown, init = {}) =>
    fetch(server.url, {
      method: "POST",
      body: typeof body === "string" ? body : JSON.stringify(body),
      ...init,
    });
  return {
    ...server,
    context,
    send,
    post: async (body: unknown, init = {}) => (await send(body, init)).json(),
    get: async (path: string) => (await fetch(`${server.url}/${path}`)).json(),
    /** A connection that reads nothing until it is told to. */
    open(text = "") {
      const socket = connect(server.address.port, server.address.host).on("error", () => {});
      onTestFinished(() => void socket.destroy());
      socket.write(text);
      return socket;
    },
  };
}

export const call = (method: string, params?: unknown, id: unknown = 1) => {
  return { jsonrpc: "2.0", id, method, params };
};

export function rawPost(body: unknown): string {
  const text = JSON.stringify(body);
  return `POST / HTTP/1.1\r\nHost: test\r\nContent-Length: ${text.length}\r\n\r\n${text}`;
}
