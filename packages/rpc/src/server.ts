import type { AddressInfo } from "node:net";
import type { Readable } from "node:stream";
import {
  formatHostPort,
  type HostPort,
  listenError,
  type RpcConfig,
  readTlsFiles,
  type ServiceContext,
} from "@quorate/runtime";
import type { FastifyReply, FastifyRequest } from "fastify";
import { answerBatch } from "./batch.ts";
import { readBody } from "./body.ts";
import { CallRates } from "./call-rates.ts";
import { admitConnections } from "./connections.ts";
import { allowOrigins, type CorsSettings } from "./cors.ts";
import { type BoundCall, Dispatcher } from "./dispatcher.ts";
import { HttpRefusal } from "./errors.ts";
import { type Exchange, Exchanges } from "./exchange.ts";
import { createHttpApp, JSON_TYPE } from "./http-app.ts";
import { indexPage } from "./index-page.ts";
import { createRpcMetrics } from "./metrics.ts";
import { type Page, type Pages, sendPage } from "./pages.ts";
import { type Call, parseRequests, UrlParams } from "./requests.ts";
import type { Routes } from "./route.ts";
import { serveWebSockets } from "./websocket.ts";

export interface RpcServerOptions {
  readonly address: HostPort;
  readonly routes: Routes;
  /** To a call by HTTP, these do not exist. */
  readonly socketRoutes?: Routes;
  readonly tls?: RpcConfig["tls"];
  readonly cors?: CorsSettings;
  readonly pages?: Pages | undefined;
  /** `config.rpc` fits. For connections, a batch's size and the rate, zero is no limit. */
  readonly limits: Pick<
    RpcConfig,
    "maxOpenConnections" | "maxBodyBytes" | "maxRequestBatchSize" | "maxCallsPerSecond"
  >;
}

export interface RpcServer {
  /** With the port that was chosen, if the given one was zero. */
  readonly address: HostPort;
  /** Such as `http://127.0.0.1:26657`. */
  readonly url: string;
  /** Closes every connection at once, also of clients that wait for an answer. */
  stop(): Promise<void>;
}

/** What CometBFT answers a call by URL with. */
const URL_CALL_ID = "-1";

/** The parameters are in the query, or in a posted form. */
function urlCall(method: string, request: FastifyRequest, body: Buffer): Call {
  if (/^\s*[[{]|^--/.test(body.toString("latin1", 0, 64))) {
    throw new HttpRefusal(400, "expected a URL-encoded form; post JSON-RPC requests to /");
  }
  const queryStart = request.url.indexOf("?");
  const query = queryStart < 0 ? "" : request.url.slice(queryStart + 1);
  return { id: URL_CALL_ID, method, params: new UrlParams(`${query}&${body.toString("latin1")}`) };
}

export async function startRpcServer(
  { address, routes, socketRoutes, limits, tls, cors, pages: given = new Map() }: RpcServerOptions,
  context: Pick<ServiceContext, "clock" | "logger" | "metrics">,
): Promise<RpcServer> {
  const { clock, logger } = context;
  const credentials = tls && readTlsFiles("rpc", tls);
  const metrics = createRpcMetrics(context.metrics);
  const rates = new CallRates(limits.maxCallsPerSecond, clock);
  const dispatcher = new Dispatcher({ routes, socketRoutes }, metrics, clock, rates, logger);
  const exchanges = new Exchanges();
  const index = {
    type: "text/html; charset=utf-8",
    body: indexPage({ ...routes, ...socketRoutes }, given),
  };
  const pages = new Map<string, Page>([...given, ["/", index]]);

  function time(label: string, exchange: Exchange): void {
    const startMs = clock.elapsedMs();
    exchange.onGone(() => metrics.answered(label, (clock.elapsedMs() - startMs) / 1000));
  }

  function bindBody(body: Buffer): BoundCall | BoundCall[] {
    const calls = parseRequests(body.toString(), limits.maxRequestBatchSize);
    return Array.isArray(calls)
      ? calls.map((call) => dispatcher.bindHttp(call))
      : dispatcher.bindHttp(calls);
  }

  async function serve(request: FastifyRequest, reply: FastifyReply): Promise<string | Readable> {
    const exchange = exchanges.begin(request.raw.socket, reply.raw);
    const client = request.raw.socket.remoteAddress;
    const body = await readBody(request.raw, exchange, limits.maxBodyBytes).catch((error) => {
      if (!request.raw.readableEnded) void reply.header("connection", "close");
      throw error;
    });
    const refusal = rates.admit(client);
    if (refusal) throw refusal;
    const { "*": path } = request.params as { "*": string };
    void reply.header("x-content-type-options", "nosniff");
    const page = body.length === 0 ? pages.get(`/${path}`) : undefined;
    if (page) return sendPage(page, request, reply);
    void reply.type(JSON_TYPE);
    const calls = path === "" ? bindBody(body) : dispatcher.bindHttp(urlCall(path, request, body));
    time(Array.isArray(calls) ? "batch" : calls.label, exchange);
    if (Array.isArray(calls)) {
      rates.charge(client, calls.length - 1);
      return answerBatch(calls, dispatcher, exchange);
    }
    const { text, error } = await dispatcher.answer(calls, exchange);
    if (error && path !== "") void reply.code(error.kind === "method-not-found" ? 404 : 500);
    return text;
  }

  const app = createHttpApp();
  if (cors) allowOrigins(app, cors);
  // Clients send JSON under any content type, so fastify is kept from judging or reading bodies.
  app.addHttpMethod("POST", { hasBody: false, overrideExisting: true });
  app.route({ method: ["GET", "POST"], url: "/*", handler: serve });
  const closeConnections = admitConnections(app.server, {
    credentials,
    clock,
    maxOpen: limits.maxOpenConnections,
    refused: metrics.droppedConnection,
  });
  const closeWebSockets = serveWebSockets(app.server, { dispatcher, exchanges, clock, ...limits });

  async function stop(): Promise<void> {
    closeWebSockets();
    closeConnections();
    await app.close();
    metrics.unregister();
  }

  try {
    // For that name fastify would open a second server, without the limits and without TLS.
    const host = address.host === "localhost" ? "127.0.0.1" : address.host;
    await app.listen({ host, port: address.port });
  } catch (error) {
    await stop();
    throw listenError(error, address);
  }
  const bound = { host: address.host, port: (app.server.address() as AddressInfo).port };
  return { address: bound, url: `${tls ? "https" : "http"}://${formatHostPort(bound)}`, stop };
}
