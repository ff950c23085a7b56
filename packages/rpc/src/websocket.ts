import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { createWebSocketStream, type WebSocket, WebSocketServer } from "ws";
import { SocketConnection } from "./connection.ts";
import type { Dispatcher } from "./dispatcher.ts";
import { errorText, RpcError } from "./errors.ts";
import type { Exchange, Exchanges } from "./exchange.ts";
import { Inboxes } from "./inboxes.ts";
import { messageLimit } from "./message-limit.ts";
import { type Call, parseRequests } from "./requests.ts";
import type { Connection } from "./route.ts";

const MAX_MESSAGE_BYTES = 1024 * 1024;
/** How long a socket idles before its peer is probed. */
const KEEPALIVE_MS = 60_000;
const TRY_AGAIN_LATER = 1013;

export interface WebSocketParts {
  readonly dispatcher: Dispatcher;
  readonly exchanges: Exchanges;
  readonly clock: Clock;
  readonly maxBodyBytes: number;
}

async function answer(
  message: string,
  exchange: Exchange,
  connection: Connection,
  dispatcher: Dispatcher,
  address: string | undefined,
): Promise<string> {
  try {
    const call = parseRequests(message, 0);
    if (Array.isArray(call)) throw new RpcError("expected one call a message", "invalid-request");
    exchange.message = { connection, id: call.id };
    return (await dispatcher.answer(dispatcher.bind(withoutStart(call), address), exchange)).text;
  } catch (error) {
    return errorText("null", error instanceof RpcError ? error : new RpcError(messageOf(error)));
  }
}

/** Clients of CometBFT give `subscribe` one positional parameter, not knowing of a second. */
function withoutStart(call: Call): Call {
  const { method, params } = call;
  const isShort = method === "subscribe" && Array.isArray(params) && params.length === 1;
  return isShort ? { ...call, params: [...params, null] } : call;
}

/** One call at a time, so that a client which sends too fast or reads too slowly holds up itself. */
async function converse(
  client: WebSocket,
  socket: Socket,
  inboxes: Inboxes,
  parts: WebSocketParts,
): Promise<void> {
  const connection = new SocketConnection(client, socket, parts.clock);
  const inbox = inboxes.open(socket, (why) => {
    client.close(TRY_AGAIN_LATER, why);
    connection.cut();
  });
  let exchange: Exchange | undefined;
  client.once("close", () => exchange?.end());
  client.on("pong", (data) => inbox.taken(data.length));
  client.on("ping", (data) => {
    inbox.taken(data.length);
    // Pongs must not pile up behind what the client has not read.
    if (client.bufferedAmount === 0) client.pong(data);
  });
  const messages = createWebSocketStream(client, { readableObjectMode: true, highWaterMark: 1 });
  for await (const message of messages) {
    if (!connection.isOpen) return;
    exchange = parts.exchanges.beginMessage();
    const text = await answer(
      String(message),
      exchange,
      connection,
      parts.dispatcher,
      socket.remoteAddress,
    );
    if (text !== "") connection.send(text);
    await new Promise<void>((sent) => connection.whenWritable(sent));
    exchange.end();
    inbox.taken(Buffer.byteLength(message));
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
  const maxPayload = Math.min(parts.maxBodyBytes, MAX_MESSAGE_BYTES);
  const inboxes = new Inboxes(maxPayload);
  const sockets = new WebSocketServer({
    noServer: true,
    autoPong: false,
    allowSynchronousEvents: false,
    ...messageLimit(maxPayload, parts.maxBodyBytes),
  });
  server.on("upgrade", (request, socket, rest) => {
    // Node has let go of the socket, so it can no longer keep pipelined answers in order.
    if (parts.exchanges.isAnswering(request.socket)) return void socket.destroy();
    if (!/^\/+websocket\/?(\?|$)/.test(request.url ?? "")) {
      return serveWithoutUpgrade(server, request, socket, rest);
    }
    request.socket.setKeepAlive(true, KEEPALIVE_MS);
    sockets.handleUpgrade(request, socket, rest, (client) => {
      // After a bad frame the library has told the client why, and closes the socket.
      converse(client, request.socket, inboxes, parts).catch(() => {});
    });
  });
  return () => {
    sockets.close();
    for (const client of sockets.clients) client.terminate();
  };
}
