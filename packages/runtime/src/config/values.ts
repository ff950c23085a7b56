import { isAbsolute, relative, resolve } from "node:path";
import { fromHex } from "@quorate/crypto";
import { formatTime, parseTypedTime } from "@quorate/types";
import { formatHostPort, parseHostPort } from "../address.ts";
import { formatDuration, parseDuration } from "../duration.ts";
import { UserError } from "../errors.ts";
import type { Config, HostPort, LightConfig, PeerAddress, SignerAddress } from "./config.ts";

export type TomlValue = string | number | boolean | readonly TomlValue[];

/** How one kind of value is read from TOML, and written back. `read` throws a `UserError`. */
export interface ValueKind<Value> {
  read(raw: unknown, home: string): Value;
  write(value: Value, home: string): TomlValue;
}

export function expected(what: string, raw: unknown): never {
  const shown = JSON.stringify(raw, (_, value) => (typeof value === "bigint" ? `${value}` : value));
  throw new UserError(`expected ${what}, got ${shown}`);
}

function quoted(raw: unknown, what: string): string {
  return typeof raw === "string" ? raw : expected(`${what}, in quotes`, raw);
}

/** A kind that is written as a string. `parse` gives undefined for text that is not `what`. */
function textual<Value>(
  what: string,
  parse: (text: string, home: string) => Value | undefined,
  write: (value: Value, home: string) => string = String,
): ValueKind<Value> {
  return {
    read: (raw, home) => parse(quoted(raw, what).trim(), home) ?? expected(what, raw),
    write,
  };
}

export const text: ValueKind<string> = { read: (raw) => quoted(raw, "text"), write: String };

export const flag: ValueKind<boolean> = {
  read: (raw) => (typeof raw === "boolean" ? raw : expected("true or false, without quotes", raw)),
  write: (value) => value,
};

export function wholeNumber(least: number): ValueKind<number> {
  return {
    read: (raw) =>
      Number.isSafeInteger(raw) && (raw as number) >= least
        ? (raw as number)
        : expected(`a whole number of at least ${least}, without quotes`, raw),
    write: (value) => value,
  };
}

/** For the numbers that CometBFT writes in quotes. */
export function maybeQuoted(kind: ValueKind<number>): ValueKind<number> {
  const unquoted = (raw: unknown): unknown =>
    typeof raw === "string" && /^\d+$/.test(raw) ? Number(raw) : raw;
  return { ...kind, read: (raw, home) => kind.read(unquoted(raw), home) };
}

export function oneOf<Name extends string>(names: readonly Name[]): ValueKind<Name> {
  const what = `one of ${names.map((name) => `"${name}"`).join(", ")}`;
  return textual(what, (given) => names.find((name) => name === given.toLowerCase()));
}

/** `unset` is how the file says that there is no value. */
export function optional<Value>(
  kind: ValueKind<Value>,
  unset: TomlValue = "",
): ValueKind<Value | undefined> {
  return {
    read: (raw, home) => (raw === unset ? undefined : kind.read(raw, home)),
    write: (value, home) => (value === undefined ? unset : kind.write(value, home)),
  };
}

/** An array, or one string with commas between the items. */
export function listOf<Value>(kind: ValueKind<Value>): ValueKind<readonly Value[]> {
  return {
    read(raw, home) {
      const items = typeof raw === "string" ? raw.split(",").filter((item) => item.trim()) : raw;
      if (!Array.isArray(items)) return expected("a list", raw);
      return items.map((item) => kind.read(item, home));
    },
    write: (values, home) => values.map((value) => kind.write(value, home)),
  };
}

/** A list that is written as CometBFT writes it. No item has a space, so spaces part them too. */
export function commaListOf<Value>(kind: ValueKind<Value>): ValueKind<readonly Value[]> {
  return {
    read: (raw, home) =>
      listOf(kind).read(typeof raw === "string" ? raw.replace(/\s+/g, ",") : raw, home),
    write: (values, home) => values.map((value) => kind.write(value, home)).join(","),
  };
}

export const duration = textual('a duration such as "500ms"', parseDuration, formatDuration);

export const positiveDuration = textual(
  'a duration above zero, such as "500ms"',
  (given) => parseDuration(given) || undefined,
  formatDuration,
);

const quotedTime = textual('a time such as "2030-01-31T12:00:00Z"', parseTypedTime, formatTime);

/** Also takes TOML's own form, without quotes, unless it lacks an offset. */
export const time: ValueKind<bigint> = {
  ...quotedTime,
  read: (raw, home) => quotedTime.read(raw instanceof Date ? raw.toISOString() : raw, home),
};

export const filePath = textual(
  "the path of a file",
  (given, home) => (given === "" ? undefined : resolve(home, given)),
  // A file inside the home moves with it.
  (file, home) => {
    const inside = relative(home, resolve(home, file));
    return inside === "" || inside.startsWith("..") || isAbsolute(inside) ? file : inside;
  },
);

export const address = textual<HostPort>(
  'an address such as "tcp://127.0.0.1:26657"',
  parseHostPort,
  (value) => `tcp://${formatHostPort(value)}`,
);

export const nodeId = textual("a node id of 40 hex digits", (given) =>
  /^(?:0x)?([0-9a-f]{40})$/i.exec(given)?.[1]?.toLowerCase(),
);

export const peerAddress = textual<PeerAddress>(
  "ID@HOST:PORT, where ID is 40 hex digits",
  (given) => {
    const [, id, hostPort] = /^(?:tcp:\/\/)?(?:0x)?([0-9a-f]{40})@([^:].*)$/i.exec(given) ?? [];
    if (id === undefined || hostPort === undefined) return undefined;
    return { id: id.toLowerCase(), ...parseHostPort(hostPort) };
  },
  (peer) => `${peer.id}@${formatHostPort(peer)}`,
);

export const peerList = commaListOf(peerAddress);

export const signerAddress = textual<SignerAddress>(
  '"tcp://HOST:PORT", "tcp://ID@HOST:PORT" or "unix://PATH"',
  (given, home) => {
    const [, path] = /^unix:\/\/(.+)$/.exec(given) ?? [];
    if (path !== undefined) return { path: resolve(home, path) };
    const [, id, hostPort] =
      /^(?:tcp:\/\/)?(?:(?:0x)?([0-9a-f]{40})@)?([^@/]+)$/i.exec(given) ?? [];
    if (hostPort === undefined) return undefined;
    return { id: id?.toLowerCase(), ...parseHostPort(hostPort) };
  },
  (value, home) =>
    "path" in value
      ? `unix://${filePath.write(value.path, home)}`
      : `tcp://${value.id ? `${value.id}@` : ""}${formatHostPort(value)}`,
);

export function url(schemes: readonly string[]): ValueKind<string> {
  const what = `a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(" or ")}`;
  return textual(what, (given) => {
    if (URL.canParse(given) && schemes.some((scheme) => given.startsWith(`${scheme}://`))) {
      return given;
    }
    // The error is logged, and a URL may hold a password.
    return expected(what, given.replace(/[^/]*@/, "***@"));
  });
}

export const hash = textual<Uint8Array>(
  "a hash of 64 hex digits",
  (given) => (/^(0x)?[0-9a-f]{64}$/i.test(given) ? fromHex(given.slice(-64)) : undefined),
  (bytes) => Buffer.from(bytes).toString("hex").toUpperCase(),
);

export const trustLevel = textual<LightConfig["trustLevel"]>(
  'a fraction from "1/3" to "1/1"',
  (given) => {
    const [, above = "0", below = "1"] = /^(\d+)(?:\s*\/\s*(\d+))?$/.exec(given) ?? [];
    const [numerator, denominator] = [BigInt(above), BigInt(below)];
    const fits = numerator > 0n && numerator <= denominator && numerator * 3n >= denominator;
    return fits ? { numerator, denominator } : undefined;
  },
  ({ numerator, denominator }) => `${numerator}/${denominator}`,
);

const plainLevel = oneOf<Config["logLevel"]>(["debug", "info", "warn", "error", "silent"]);

/** CometBFT also takes `none`, and a level per module such as `p2p:debug,*:error`. */
export const logLevel: ValueKind<Config["logLevel"]> = {
  read(raw, home) {
    const given = quoted(raw, "a log level");
    const level = given.includes(":") ? (/\*:([^,]*)/.exec(given)?.[1] ?? "info") : given;
    return level === "none" ? "silent" : plainLevel.read(level, home);
  },
  write: String,
};
