import { on, once } from "node:events";
import { until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { route } from "../src/index.ts";
import { call, rawPost, serve } from "./serve.ts";

async function dial({ url }) {
  const socket = new WebSocket(`${url}/websocket`);
  const messages = on(socket, "message");
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  return {
    socket,
    send: (body) => socket.send(typeof body === "string" ? body : JSON.stringify(body)),
    next: async () => JSON.parse((await messages.next()).value[0]),
  };
}

test("calls are answered in order, and a bad one leaves the socket open", async () => {
  const { send, next, socket } = await dial(await serve());
  for (const body of ["{", [call("echo")], call("absent"), call("echo", { height: "7" }, "a")]) {
    send(body);
  }
  for (const code of [-32700, -32600, -32601]) expect((await next()).error.code).toBe(code);
  expect(await next()).toEqual({ jsonrpc: "2.0", id: "a", result: { height: 7 } });
  socket.ping("hello");
  expect(String((await once(socket, "pong"))[0])).toBe("hello");
});

test("a route hears that its client has gone", async () => {
  let state = "idle";
  const handle = (_, caller) =>
    new Promise((resolve) => {
      state = "waiting";
      caller.onGone(() => {
        state = "gone";
        resolve({});
      });
    });
  const { send, socket } = await dial(await serve({ wait: route({ handle }) }));
  send(call("wait"));
  await until(() => state === "waiting");
  socket.terminate();
  await until(() => state === "gone");
});

test("an oversized message closes its socket, and a stop closes the rest", async () => {
  const server = await serve();
  const [greedy, quiet] = [await dial(server), await dial(server)];
  greedy.send("x".repeat(1024 * 1024 + 1));
  await once(greedy.socket, "close");
  quiet.send(call("echo"));
  expect((await quiet.next()).result).toEqual({});
  await Promise.all([once(quiet.socket, "close"), server.stop()]);
});

test("messages that never end are bounded over all sockets, and small calls go on", async () => {
  const server = await serve();
  const piece = Buffer.alloc(1_000_000, " ");
  const sockets = await Promise.all(Array.from({ length: 140 }, () => dial(server)));
  const closed = Promise.race(sockets.map(({ socket }) => once(socket, "close")));
  for (const { socket } of sockets) socket.send(piece, { fin: false });
  await closed;
  const { send, next } = await dial(server);
  send(call("echo"));
  expect((await next()).result).toEqual({});
  expect(sockets.filter(({ socket }) => socket.readyState === socket.OPEN).length).toBeGreaterThan(
    130,
  );
});

test("a request that offers HTTP/2 is answered over HTTP/1.1, as is the next", async () => {
  const offer = (id) =>
    rawPost(call("echo", { path: "1" }, id)).replace(
      "Host:",
      "Connection: Upgrade\r\nUpgrade: h2c\r\nHost:",
    );
  let heard = "";
  const socket = (await serve()).open().on("data", (chunk) => {
    heard += chunk;
  });
  for (let id = 0; id < 20; id++) {
    socket.write(offer(id));
    await until(() => heard.includes(`"id":${id},"result":{"path":"1"}`));
  }
});

test("an upgrade behind an unanswered request closes that connection only", async () => {
  const server = await serve({ wait: route({ handle: () => new Promise(() => {}) }) });
  const upgrade = "GET /echo HTTP/1.1\r\nHost: test\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n\r\n";
  await once(server.open(rawPost(call("wait")) + upgrade).resume(), "close");
  expect((await server.post(call("echo"))).result).toEqual({});
});
