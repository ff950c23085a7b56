import type { Server } from "node:http";
import type { Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import type { Cancel, Clock } from "@quorate/runtime";
import { HttpRefusal } from "./errors.ts";
import { rawRefusal } from "./http-app.ts";

/** PEM text. */
interface Credentials {
  readonly cert: string;
  readonly key: string;
}

/** This many connections beyond the limit are told why at a time. More are closed without a word. */
const MAX_BEING_REFUSED = 100;
/** For a refused client to send its request and read the answer. */
const REFUSAL_MS = 5000;
const HANDSHAKE_MS = 10_000;

export interface ConnectionRules {
  readonly credentials: Credentials | undefined;
  readonly clock: Clock;
  /** Zero is no limit. */
  readonly maxOpen: number;
  refused(): void;
}

type Take = (socket: Socket) => void;

function afterHandshake(credentials: Credentials | undefined, take: Take): Take {
  if (!credentials) return take;
  const options = { ...credentials, ALPNProtocols: ["http/1.1"], handshakeTimeout: HANDSHAKE_MS };
  const server = createTlsServer(options, take);
  server.on("tlsClientError", (_, socket) => socket.destroy());
  return (socket) => void server.emit("connection", socket);
}

/** Stands between the listener and HTTP: counts connections, and adds TLS. Returns what closes all. */
export function admitConnections(server: Server, rules: ConnectionRules): Cancel {
  const { credentials, clock, maxOpen } = rules;
  const httpListeners = server.listeners("connection");
  const open = new Set<Socket>();
  const refused = new Set<Socket>();
  const speakingHttp = new WeakSet<Socket>();

  function speakHttp(socket: Socket): void {
    speakingHttp.add(socket);
    for (const listener of httpListeners) listener.call(server, socket);
  }

  const data = `the server is busy: ${maxOpen} connections are open (max_open_connections)`;
  const refusal = rawRefusal(new HttpRefusal(503, data, "internal"));
  const serve = afterHandshake(credentials, speakHttp);
  // A client that has yet to send its request would not look at the answer.
  const turnAway = afterHandshake(credentials, (socket) => {
    socket.on("error", () => {}).once("data", () => socket.end(refusal));
  });

  function keepIn(sockets: Set<Socket>, socket: Socket): void {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  }

  server.removeAllListeners("connection").on("connection", (socket) => {
    // One comes back after an upgrade that the server declined.
    if (speakingHttp.has(socket)) return speakHttp(socket);
    if (maxOpen === 0 || open.size < maxOpen) {
      keepIn(open, socket);
      return serve(socket);
    }
    rules.refused();
    if (refused.size >= MAX_BEING_REFUSED) return void socket.destroy();
    keepIn(refused, socket);
    const cancel = clock.after(REFUSAL_MS, () => socket.destroy());
    socket.once("close", cancel);
    turnAway(socket);
  });
  return () => {
    for (const socket of [...open, ...refused]) socket.destroy();
  };
}
