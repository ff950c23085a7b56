import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { messageOf } from "@quorate/runtime";
import { type FastifyInstance, type FastifyReply, fastify } from "fastify";
import { errorText, HttpRefusal } from "./errors.ts";

export const JSON_TYPE = "application/json";

/** For a whole request to arrive, and for a client to read on. */
const PATIENCE_MS = 30_000;
/** Longer than clients and proxies keep an idle connection, so that they close it first. */
const KEEP_ALIVE_MS = 72_000;
/** As in CometBFT, since a URL may hold a transaction. */
const MAX_HEADER_BYTES = 1024 * 1024;

const CLIENT_ERRORS: Readonly<Record<string, HttpRefusal>> = {
  HPE_HEADER_OVERFLOW: new HttpRefusal(431, `URL and headers exceed ${MAX_HEADER_BYTES} bytes`),
  ERR_HTTP_REQUEST_TIMEOUT: new HttpRefusal(408, `the request took over ${PATIENCE_MS} ms to send`),
};

/** A whole HTTP response, for a connection that has no request to answer. */
export function rawRefusal(refusal: HttpRefusal): string {
  const body = errorText("null", refusal);
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    `Content-Type: ${JSON_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    "Connection: close",
  ];
  return `${head.join("\r\n")}\r\n\r\n${body}`;
}

function refuseConnection(error: Error & { code: string }, socket: Socket): void {
  const refusal = CLIENT_ERRORS[error.code] ?? new HttpRefusal(400, error.message);
  if (socket.writable) socket.write(rawRefusal(refusal));
  socket.destroy();
}

function refuse(error: unknown, reply: FastifyReply): void {
  const refusal = error instanceof HttpRefusal ? error : new HttpRefusal(400, messageOf(error));
  if (refusal.status === 429) void reply.header("retry-after", "1");
  void reply.code(refusal.status).type(JSON_TYPE).send(errorText("null", refusal));
}

/** A fastify server that has timeouts, and whose every refusal is a JSON-RPC error. */
export function createHttpApp(): FastifyInstance {
  const app = fastify({
    http: {
      maxHeaderSize: MAX_HEADER_BYTES,
      headersTimeout: PATIENCE_MS,
      connectionsCheckingInterval: PATIENCE_MS / 6,
    },
    requestTimeout: PATIENCE_MS,
    connectionTimeout: PATIENCE_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    forceCloseConnections: true,
    return503OnClosing: false,
    // Fastify's parser would read the query as UTF-8, which loses bytes.
    routerOptions: { querystringParser: () => ({}), ignoreDuplicateSlashes: true },
    clientErrorHandler: refuseConnection,
    frameworkErrors: (error, _request, reply) => refuse(error, reply),
  });
  app.setErrorHandler((error, _request, reply) => refuse(error, reply));
  app.setNotFoundHandler((request, reply) => {
    void reply.header("allow", "GET, HEAD, POST");
    refuse(new HttpRefusal(405, `expected GET or POST, got ${request.method}`), reply);
  });
  return app;
}
