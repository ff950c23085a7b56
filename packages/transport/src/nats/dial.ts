import { connect, type Socket } from "node:net";
import type { ConnectionOptions, NatsConnection } from "nats";
import { NatsConnectionImpl, setTransportFactory } from "nats/lib/src/nats-base-client.js";
import { NodeTransport } from "nats/lib/src/node_transport.js";
import type { SiteTls } from "../site-tls.ts";

/** A frozen server accepts the connection, and then says nothing. */
const CONNECT_TIMEOUT_MS = 5000;

interface Options extends ConnectionOptions {
  readonly signal: AbortSignal;
}

/**
 * The client's own transport never lets go of a frozen server: an attempt that times out leaves its
 * socket open, and closing waits for a write that cannot finish. This one drops it on a signal.
 */
class AbortableTransport extends NodeTransport {
  override dial({ hostname, port }: { hostname: string; port: number }): Promise<Socket> {
    const { signal } = this.options as Options;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const socket = connect({ host: hostname, port, noDelay: true }, () => resolve(socket));
      socket.on("error", reject).on("close", () => reject(new Error("the connection closed")));
      signal.addEventListener("abort", () => socket.destroy());
    });
  }
}

/** Makes one connection, which does not come back by itself. The signal ends it at any stage. */
export function dialNats(
  url: URL,
  tls: SiteTls | undefined,
  signal: AbortSignal,
): Promise<NatsConnection> {
  const user = decodeURIComponent(url.username);
  const pass = decodeURIComponent(url.password);
  const secure = { ...tls, host: url.hostname.replace(/^\[|\]$/g, "") };
  const options: Options = {
    servers: url.host,
    ...(pass ? { user, pass } : user ? { token: user } : {}),
    ...(tls || url.protocol === "tls:" ? { tls: secure } : {}),
    timeout: CONNECT_TIMEOUT_MS,
    reconnect: false,
    ignoreClusterUpdates: true,
    noEcho: true,
    signal,
  };
  setTransportFactory({ factory: () => new AbortableTransport() });
  return NatsConnectionImpl.connect(options);
}
