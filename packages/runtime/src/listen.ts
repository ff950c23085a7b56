import { once } from "node:events";
import { lstat, unlink } from "node:fs/promises";
import { connect, type Server } from "node:net";
import { formatHostPort } from "./address.ts";
import type { HostPort } from "./config/config.ts";
import { messageOf, UserError } from "./errors.ts";

/** The limit on macOS, four below Linux's. Node would cut a longer path short without a word. */
export const MAX_SOCKET_PATH_BYTES = 103;

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is already in use; stop what uses it, or choose another",
  EACCES: "this user may not use the port; choose one above 1023",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "the host name does not resolve",
  EAI_AGAIN: "the host name does not resolve",
};

/** Says in plain words why a server could not listen. */
export function listenError(error: unknown, address: HostPort): Error {
  // gRPC drops the error's code, and keeps it only in the message.
  const text = `${(error as NodeJS.ErrnoException | undefined)?.code} ${messageOf(error)}`;
  const known = Object.entries(LISTEN_FAILURES).find(([code]) => text.includes(code));
  const why = known?.[1] ?? messageOf(error);
  return new UserError(`cannot listen on ${formatHostPort(address)}: ${why}`, { cause: error });
}

/** A crash leaves the socket's file behind. Anything else at the path is not ours to remove. */
async function removeAbandonedSocket(path: string): Promise<void> {
  const found = await lstat(path).catch(() => undefined);
  if (!found) return;
  if (!found.isSocket()) throw new Error("a file that is no socket is in the way");
  const probe = connect(path);
  const failure = await once(probe, "connect").then(
    () => new Error("it is already in use: another process listens there"),
    (error: NodeJS.ErrnoException) => (error.code === "ECONNREFUSED" ? undefined : error),
  );
  probe.destroy();
  if (failure) throw failure;
  await unlink(path);
}

/** Resolves once the server listens, on TCP or a Unix socket. Throws a `UserError`. */
export async function listenOn(
  server: Server,
  address: HostPort | { readonly path: string },
): Promise<void> {
  if (!("path" in address)) {
    await once(server.listen(address.port, address.host), "listening").catch((error: unknown) => {
      throw listenError(error, address);
    });
    return;
  }
  try {
    if (Buffer.byteLength(address.path) > MAX_SOCKET_PATH_BYTES) {
      throw new Error(`a socket's path may have at most ${MAX_SOCKET_PATH_BYTES} bytes`);
    }
    await removeAbandonedSocket(address.path);
    await once(server.listen(address.path), "listening");
  } catch (cause) {
    throw new UserError(`cannot listen on ${address.path}: ${messageOf(cause)}`, { cause });
  }
}
