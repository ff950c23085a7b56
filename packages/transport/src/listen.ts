import type { Server, Socket } from "node:net";
import { type HostPort, type Logger, listenOn } from "@quorate/runtime";

/** Returns a function that stops listening and drops every socket. */
export async function listen(
  server: Server,
  address: HostPort,
  logger: Logger,
): Promise<() => Promise<void>> {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  await listenOn(server, address);
  server.on("error", (err) => logger.warn({ err, address }, "could not accept a connection"));
  return () =>
    new Promise((resolve) => {
      server.close(() => resolve());
      for (const socket of sockets) socket.destroy();
    });
}
