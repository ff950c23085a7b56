import {
  formatHostPort,
  type HostPort,
  MAX_SOCKET_PATH_BYTES,
  parseHostPort,
  UserError,
} from "@quorate/runtime";

export type AbciAddress = HostPort | { readonly path: string };

const UNIX = "unix://";

/** Takes `tcp://HOST:PORT`, `HOST:PORT` or `unix://PATH`. */
export function parseAbciAddress(given: string): AbciAddress {
  const text = given.trim();
  if (text.startsWith(UNIX)) {
    const path = text.slice(UNIX.length);
    if (path !== "" && Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) return { path };
    throw new UserError(
      `expected a socket's path of 1 to ${MAX_SOCKET_PATH_BYTES} bytes, got ${JSON.stringify(given)}`,
    );
  }
  try {
    return parseHostPort(text);
  } catch {
    throw new UserError(
      'expected an address such as "tcp://127.0.0.1:26658" or "unix:///run/app.sock", ' +
        `got ${JSON.stringify(given)}`,
    );
  }
}

export function formatAbciAddress(address: AbciAddress): string {
  return "path" in address ? UNIX + address.path : `tcp://${formatHostPort(address)}`;
}
