import { createServer } from "node:http";
import type { Registry } from "prom-client";
import type { HostPort } from "./config/config.ts";
import { messageOf } from "./errors.ts";
import { listenOn } from "./listen.ts";
import type { Readiness } from "./service.ts";

/** Room for every probe and scraper. Further connections are dropped. */
const MAX_CONNECTIONS = 100;
const IDLE_TIMEOUT_MS = 10_000;

type Answer = readonly [status: number, body: string, contentType?: string];

/** Serves `/health`, `/ready` and `/metrics` until the process ends. */
export async function serveInstrumentation(
  address: HostPort,
  metrics: Registry,
  readiness: () => Readiness,
): Promise<void> {
  async function answer(path: string | undefined): Promise<Answer> {
    if (path === "/health") return [200, "ok\n"];
    if (path === "/metrics") return [200, await metrics.metrics(), metrics.contentType];
    if (path !== "/ready") return [404, "try /health, /ready or /metrics\n"];
    const state = readiness();
    return state.ready ? [200, "ready\n"] : [503, `${state.why}\n`];
  }

  const server = createServer(async (request, response) => {
    const [status, body, type = "text/plain; charset=utf-8"] = await answer(
      request.url?.split("?")[0],
    ).catch((error): Answer => [500, `${messageOf(error)}\n`]);
    response.writeHead(status, { "content-type": type, "x-content-type-options": "nosniff" });
    response.end(body);
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.timeout = IDLE_TIMEOUT_MS;
  await listenOn(server, address);
  // A failure to accept one connection is no reason to stop the node.
  server.on("error", () => {});
}
