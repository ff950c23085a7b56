import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { createWebSocketStream, type WebSocket, WebSocketServer } from "ws";
import type { Dispatcher } from "./dispatcher.ts";
import { errorText, RpcError } from "./errors.ts";
import type { Exchange, Exchanges } from "./exchange.ts";
import { parseRequests } from "./requests.ts";

/** With the size of a message, this bounds what all sockets together make the server hold. */
const MAX_SOCKETS = 100;
const MAX_MESSAGE_BYTES = 1024 * 1024;
/** For a client to read an answer. Also how long a socket idles before its peer is probed. */
const PATIENCE_MS = 60_000;

export interface WebSocketParts {
  readonly dispatcher: Dispatcher;
  readonly exchanges: Exchanges;
  readonly clock: Clock;
  readonly maxBodyBytes: number;
}

async function answer(
  message: string,
  exchange: Exchange,
  dispatcher: Dispatcher,
): Promise<string> {
  try {
    const call = parseRequests(message, 0);
    if (Array.isArray(call)) throw new RpcError("expected one call a message", "invalid-request");
    return (await dispatcher.answer(dispatcher.bind(call), exchange)).text;
  } catch (error) {
    return errorText("null", error instanceof RpcError ? error : new RpcError(messageOf(error)));
  }
}

/** One call at a time, so that a client which sends too fast or reads too slowly holds up itself. */
async function converse(client: WebSocket, parts: WebSocketParts): Promise<void> {
  let exchange: Exchange | undefined;
  client.once("close", () => exchange?.end());
  // Pongs must not pile up behind what the client has not read.
  client.on("ping", (data) => client.bufferedAmount === 0 && client.pong(data));
  const messages = createWebSocketStream(client, { readableObjectMode: true, highWaterMark: 1 });
  for await (const message of messages) {
    if (client.readyState !== client.OPEN) return;
    exchange = parts.exchanges.beginMessage();
    const text = await answer(String(message), exchange, parts.dispatcher);
    const cancel = parts.clock.after(PATIENCE_MS, () => client.terminate());
    if (text !== "") await new Promise((sent) => client.send(text, sent));
    cancel();
    exchange.end();
  }
}

/** Java's client and `curl --http2` offer an upgrade to HTTP/2, and expect a plain answer without. */
function serveWithoutUpgrade(
  server: Server,
  request: IncomingMessage,
  socket: Duplex,
  rest: Buffer,
): void {
  const { method, url, httpVersion, headersDistinct } = request;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    name === "upgrade" ? [] : values.map((value) => `${name}: ${value}\r\n`),
  );
  const head = `${method} ${url} HTTP/${httpVersion}\r\n${headers.join("")}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(head, "latin1"), rest]));
  server.emit("connection", socket);
}

/** Serves the routes at `/websocket` too. `cometbft light` does not start without it. */
export function serveWebSockets(server: Server, parts: WebSocketParts): Cancel {
  const sockets = new WebSocketServer({
    noServer: true,
    autoPong: false,
    allowSynchronousEvents: false,
    maxPayload: Math.min(parts.maxBodyBytes, MAX_MESSAGE_BYTES),
    verifyClient: (_, verdict) =>
      verdict(
        sockets.clients.size < MAX_SOCKETS,
        503,
        `${MAX_SOCKETS} WebSockets are open already`,
      ),
  });
  server.on("upgrade", (request, socket, rest) => {
    // Node has let go of the socket, so it can no longer keep pipelined answers in order.
    if (parts.exchanges.isAnswering(request.socket)) return void socket.destroy();
    if (!/^\/+websocket\/?(\?|$)/.test(request.url ?? "")) {
      return serveWithoutUpgrade(server, request, socket, rest);
    }
    request.socket.setKeepAlive(true, PATIENCE_MS);
    sockets.handleUpgrade(request, socket, rest, (client) => {
      // After a bad frame the library has told the client why, and closes the socket.
      converse(client, parts).catch(() => {});
    });
  });
  return () => {
    sockets.close();
    for (const client of sockets.clients) client.terminate();
  };
}
