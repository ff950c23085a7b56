import { isIPv6 } from "node:net";
import type { HostPort } from "./config/config.ts";
import { messageOf, UserError } from "./errors.ts";

const HOST_PORT = /^(?:tcp:\/\/)?(?:\[([^\]]+)\]|([\w.-]*)):(\d{1,5})$/;
const HIGHEST_PORT = 65_535;

/** Takes `HOST:PORT`, with or without `tcp://`. An empty host is every interface, as in Go. */
export function parseHostPort(text: string): HostPort {
  const [, ipv6, name, port] = HOST_PORT.exec(text.trim()) ?? [];
  if (port === undefined || Number(port) > HIGHEST_PORT || (ipv6 !== undefined && !isIPv6(ipv6))) {
    throw new UserError(
      `expected an address such as "tcp://127.0.0.1:26657", with a port up to ${HIGHEST_PORT}, ` +
        `got ${JSON.stringify(text)}`,
    );
  }
  return { host: ipv6 ?? (name || "0.0.0.0"), port: Number(port) };
}

/** `HOST:PORT` without a scheme, and with an IPv6 host in brackets. */
export function formatHostPort({ host, port }: HostPort): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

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
