import type { Events } from "./answers.ts";
import { GATEWAY } from "./call.ts";

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 8000;
/** A browser does not notice a dead link, so a socket that is silent for two of these is replaced. */
const PING_MS = 10_000;

export type Listeners = { readonly [Name in keyof Events]?: (value: Events[Name]) => void };

interface Message {
  readonly id: string;
  readonly error?: { readonly message: string; readonly data?: string };
  readonly result?: { readonly data?: { readonly value: never } };
}

/**
 * Subscribes on a socket of its own, and again whenever that fails, until the returned function is
 * called. `changed` hears why no events can come, or nothing once they can. Events may be missed.
 */
export function watch(listeners: Listeners, changed: (fault?: string) => void): () => void {
  const url = new URL("websocket", GATEWAY).href.replace(/^http/, "ws");
  const names = Object.keys(listeners);
  let retryMs = FIRST_RETRY_MS;
  let stop: () => void;

  function connect(): void {
    const socket = new WebSocket(url);
    const unconfirmed = new Set(names);
    let isSilent = false;
    const send = (id: string, method: string, params: object): void =>
      socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    const pinger = setInterval(() => {
      if (isSilent) return fail("the connection went silent");
      isSilent = true;
      if (socket.readyState === WebSocket.OPEN) send("ping", "health", {});
    }, PING_MS);

    stop = () => {
      clearInterval(pinger);
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
    };

    function fail(fault: string): void {
      stop();
      // The jitter keeps the pages of a restarted gateway from returning all at once.
      const retry = setTimeout(connect, retryMs * (0.5 + Math.random()));
      stop = () => clearTimeout(retry);
      retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
      changed(fault);
    }

    socket.onopen = () => {
      for (const name of names) send(name, "subscribe", { query: `tm.event = '${name}'` });
    };
    socket.onclose = ({ reason }) => fail(reason || "the connection closed");
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      isSilent = false;
      const { id, error, result }: Message = JSON.parse(data);
      if (error) return fail(error.data || error.message);
      if (unconfirmed.delete(id) && unconfirmed.size === 0) changed();
      if (!result?.data) return;
      retryMs = FIRST_RETRY_MS;
      listeners[id as keyof Events]?.(result.data.value);
    };
  }

  connect();
  return () => stop();
}
