import { once } from "node:events";
import { lstat, unlink } from "node:fs/promises";
import { connect, type Server } from "node:net";
import { listenError, messageOf, type SignerAddress, UserError } from "@quorate/runtime";

/** The limit on macOS, four below Linux's. Node would cut a longer path short without a word. */
const MAX_SOCKET_PATH_BYTES = 103;

/** A crash leaves the socket's file behind. Anything else at the path is not ours to remove. */
async function removeAbandonedSocket(path: string): Promise<void> {
  const found = await lstat(path).catch(() => undefined);
  if (!found) return;
  if (!found.isSocket()) throw new Error("a file that is no socket is in the way");
  const probe = connect(path);
  const failure = await once(probe, "connect").then(
    () => new Error("another process listens there"),
    (error: NodeJS.ErrnoException) => (error.code === "ECONNREFUSED" ? undefined : error),
  );
  probe.destroy();
  if (failure) throw failure;
  await unlink(path);
}

export async function listen(server: Server, address: SignerAddress): Promise<void> {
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
