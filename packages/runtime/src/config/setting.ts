import { join } from "node:path";
import { UserError } from "../errors.ts";
import type { HostPort } from "./config.ts";
import { address, filePath, flag, optional, type TomlValue, type ValueKind } from "./values.ts";

/** Reads a key of the current section. Gives `fallback` when the file does not have it. */
export type KeyReader = <Value>(key: string, kind: ValueKind<Value>, fallback: Value) => Value;

/** Ties one field of `Config` to its keys in the file. */
export interface Setting<Value> {
  readonly keys: readonly string[];
  /** A setting with a comment is always written; any other, only when it is not the default. */
  readonly comment?: string | undefined;
  read(readKey: KeyReader, fallback: Value): Value;
  /** One value for each of `keys`. */
  write(value: Value, home: string): readonly TomlValue[];
}

export type Settings<Section> = { readonly [Field in keyof Section]: Setting<Section[Field]> };

export function setting<Value>(
  key: string,
  kind: ValueKind<Value>,
  comment?: string,
): Setting<Value> {
  return {
    keys: [key],
    comment,
    read: (readKey, fallback) => readKey(key, kind, fallback),
    write: (value, home) => [kind.write(value, home)],
  };
}

const USUAL_PROMETHEUS_ADDRESS: HostPort = { host: "0.0.0.0", port: 26660 };

export const prometheusAddress: Setting<HostPort | undefined> = {
  keys: ["prometheus", "prometheus_listen_addr"],
  comment: "Whether to serve /health, /ready and /metrics, and where.",
  read(readKey) {
    const laddr = readKey("prometheus_listen_addr", optional(address), USUAL_PROMETHEUS_ADDRESS);
    return readKey("prometheus", flag, false) ? laddr : undefined;
  },
  write: (laddr, home) => [
    laddr !== undefined,
    address.write(laddr ?? USUAL_PROMETHEUS_ADDRESS, home),
  ],
};

const TLS_KEYS = ["tls_ca_file", "tls_cert_file", "tls_key_file"];
const tlsFile = optional(filePath);

export const tlsFiles: Setting<{ ca: string; cert: string; key: string } | undefined> = {
  keys: TLS_KEYS,
  read(readKey) {
    const files = TLS_KEYS.map((name) => readKey(name, tlsFile, undefined));
    const [ca, cert, key] = files;
    if (ca && cert && key) return { ca, cert, key };
    if (!ca && !cert && !key) return undefined;
    const missing = TLS_KEYS[files.indexOf(undefined)];
    throw new UserError(`site.${missing}: expected a path, as the three TLS files go together`);
  },
  write: (tls, home) => [tls?.ca, tls?.cert, tls?.key].map((file) => tlsFile.write(file, home)),
};

const RPC_TLS_KEYS = ["tls_cert_file", "tls_key_file"];
/** CometBFT looks for these two in the home's `config` folder, and for no other file there. */
const rpcTlsFile: typeof tlsFile = {
  ...tlsFile,
  read: (given, home) => tlsFile.read(given, join(home, "config")),
  write: (file, home) => tlsFile.write(file, join(home, "config")),
};

export const rpcTlsFiles: Setting<{ cert: string; key: string } | undefined> = {
  keys: RPC_TLS_KEYS,
  read(readKey) {
    const [cert, key] = RPC_TLS_KEYS.map((name) => readKey(name, rpcTlsFile, undefined));
    if (cert && key) return { cert, key };
    if (!cert && !key) return undefined;
    const missing = RPC_TLS_KEYS[cert ? 1 : 0];
    throw new UserError(`rpc.${missing}: expected a path, as the two TLS files go together`);
  },
  write: (tls, home) => [tls?.cert, tls?.key].map((file) => rpcTlsFile.write(file, home)),
};
