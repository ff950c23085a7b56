import { isIPv6 } from "node:net";
import type { HostPort } from "./config/config.ts";
import { UserError } from "./errors.ts";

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
