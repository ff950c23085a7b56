import { toBase64, utf8 } from "@quorate/crypto";
import { LightClientError } from "../errors.ts";

export interface Endpoint {
  /** Without the password and the query, which may be secrets. */
  readonly name: string;
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
}

/** Takes `http://`, `https://`, `tcp://` or a bare `HOST:PORT`, each with an optional path. */
export function parseEndpoint(address: string): Endpoint {
  const text = address.trim().replace(/^tcp:\/\//i, "");
  try {
    const url = new URL(text.includes("://") ? text : `http://${text}`);
    if (url.protocol !== "http:" && url.protocol !== "https:") throw new TypeError("not HTTP");
    const login = decodeURIComponent(`${url.username}:${url.password}`);
    const headers: Record<string, string> = {};
    if (login !== ":") headers.authorization = `Basic ${toBase64(utf8(login))}`;
    url.username = "";
    url.password = "";
    return { name: `${url.origin}${url.pathname}`.replace(/\/+$/, ""), url, headers };
  } catch {
    const shown = JSON.stringify(address.replace(/[^/]*@/, "***@"));
    throw new LightClientError(`expected a URL such as http://127.0.0.1:26657, got ${shown}`);
  }
}

/** As in a JSON body. Only text and numbers mean the same in a URL. */
export type Params = Readonly<Record<string, unknown>>;

export function requestOf(
  { url, headers }: Endpoint,
  verb: "GET" | "POST",
  method: string,
  params: Params,
): [URL, RequestInit] {
  if (verb === "POST") {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    return [
      url,
      { method: verb, body, headers: { ...headers, "content-type": "application/json" } },
    ];
  }
  const route = new URL(url);
  route.pathname = `${url.pathname.replace(/\/+$/, "")}/${method}`;
  for (const [name, value] of Object.entries(params)) route.searchParams.set(name, String(value));
  return [route, { headers }];
}
