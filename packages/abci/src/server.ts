import { type AddressInfo, createServer, type Socket } from "node:net";
import { listenOn } from "@quorate/runtime";
import { type AbciAddress, formatAbciAddress } from "./address.ts";
import type { Application } from "./application.ts";
import type { Protocol } from "./calls.ts";
import { createDispatcher } from "./dispatch.ts";
import { socketResponder } from "./socket/server.ts";

/** A node opens four. Further ones are dropped. */
const MAX_CONNECTIONS = 64;

export interface AbciServer {
  /** With the port that was chosen, if zero was asked for. */
  readonly address: string;
  /** Drops every connection, and waits for the call that is running. */
  close(): Promise<void>;
}

export async function serveAbci(
  application: Application,
  address: AbciAddress,
  protocol: Protocol,
): Promise<AbciServer> {
  const { dispatch, idle } = createDispatcher(application);
  const responder =
    protocol === "grpc"
      ? (await import("./grpc/server.ts")).grpcResponder(dispatch)
      : socketResponder(dispatch);
  // The listener is ours for gRPC too, since grpc-js would leave its sockets open when it shuts down.
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
    responder.accept(socket);
  });
  server.maxConnections = MAX_CONNECTIONS;
  await listenOn(server, address).catch((error: unknown) => {
    responder.close?.();
    throw error;
  });
  // A failure to accept one connection is no reason to stop.
  server.on("error", () => {});
  return {
    address: formatAbciAddress({ ...address, port: (server.address() as AddressInfo).port }),
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((closed) => server.close(closed));
      responder.close?.();
      await idle();
    },
  };
}
