import type { FastifyReply, FastifyRequest } from "fastify";

/** A file that the server holds in memory. */
export interface Page {
  readonly type: string;
  readonly body: string;
}

/** By path, such as `/explorer/app.js`. */
export type Pages = ReadonlyMap<string, Page>;

/** What a policy can name. The header is the client's text, so anything else is left out. */
const PLAIN_HOST = /^[a-z0-9.-]+(:\d+)?$/i;

/** Nothing inline and nothing from elsewhere. To older browsers `'self'` holds no WebSocket. */
function contentSecurityPolicy(host: string): string {
  const sockets = PLAIN_HOST.test(host) ? ` ws://${host} wss://${host}` : "";
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    `connect-src 'self'${sockets}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

export function sendPage(page: Page, request: FastifyRequest, reply: FastifyReply): string {
  void reply.type(page.type).headers({
    "content-security-policy": contentSecurityPolicy(request.host),
    "cache-control": "no-cache",
  });
  return page.body;
}
