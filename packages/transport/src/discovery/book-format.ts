import { decodeText, UserError } from "@quorate/runtime";
import { isProven, type KnownAddress } from "./entry.ts";
import { isNodeId, subnetOf } from "./hosts.ts";

const FORMAT_VERSION = 1;
/** Several times the fullest book, ours or CometBFT's as it is met in practice. */
const MAX_FILE_BYTES = 32 * 1024 * 1024;
/** Twice what a book holds. */
const MAX_READ_ADDRESSES = 4096;
const MAX_SOURCE_CHARS = 64;

export interface StoredBook {
  /** Undefined in CometBFT's format. */
  readonly chainId: string | undefined;
  /** Well-formed, but not yet checked against the node's rules. */
  readonly addresses: readonly KnownAddress[];
  readonly bans: readonly { readonly id: string; readonly untilMs: number }[];
}

type Fields = Readonly<Record<string, unknown>>;

const fields = (value: unknown): Fields => Object(value) as Fields;
const rows = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fields) : []);
const text = (value: unknown): string => (typeof value === "string" ? value : "");

/** With or without quotes. Zero for anything else. */
function count(value: unknown): number {
  const digits = typeof value === "number" ? String(value) : text(value);
  return /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
}

/** CometBFT writes the year 1 for never. */
function timeMs(value: unknown): number | undefined {
  const parsed = Date.parse(text(value));
  return parsed > 0 ? parsed : undefined;
}

function fromOurs(row: Fields): KnownAddress {
  return {
    id: text(row.id),
    host: text(row.host),
    port: count(row.port),
    source: text(row.source).slice(0, MAX_SOURCE_CHARS),
    reachedMs: timeMs(row.reached),
    failures: count(row.failures),
    linkedSeconds: count(row.linked_seconds),
  };
}

/** All of it is hearsay: the node there may still speak only CometBFT's protocol. */
function fromCometBft(row: Fields): KnownAddress {
  const { id, ip, port } = fields(row.addr);
  return fromOurs({ id, host: ip, port, source: subnetOf(text(fields(row.src).ip)) });
}

/** Throws a `UserError` for a newer format, and any other error for damage. */
export function decodeBook(bytes: Uint8Array): StoredBook {
  if (bytes.length > MAX_FILE_BYTES) throw new Error(`it has ${bytes.length} bytes`);
  const file = fields(JSON.parse(decodeText(bytes)));
  const version = file.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new UserError(
      `the address book has format version ${version}, but this release reads only up to version ` +
        `${FORMAT_VERSION}; run a newer release of Quorate, or delete the file`,
    );
  }
  if (version === undefined && "addrs" in file) {
    const lastReachedMs = (row: Fields): number => timeMs(row.last_success) ?? 0;
    const best = rows(file.addrs).sort((a, b) => lastReachedMs(b) - lastReachedMs(a));
    const addresses = best.slice(0, MAX_READ_ADDRESSES).map(fromCometBft);
    return { chainId: undefined, addresses, bans: [] };
  }
  if (version !== FORMAT_VERSION || typeof file.chain_id !== "string") {
    throw new Error("it lacks format_version or chain_id");
  }
  return {
    chainId: file.chain_id,
    addresses: rows(file.addresses).slice(0, MAX_READ_ADDRESSES).map(fromOurs),
    bans: rows(file.bans)
      .map((row) => ({ id: text(row.id), untilMs: timeMs(row.until) ?? 0 }))
      .filter(({ id }) => isNodeId(id)),
  };
}

export function encodeBook({ chainId, addresses, bans }: StoredBook): Uint8Array {
  const date = (ms = 0): string => new Date(ms).toISOString();
  const file = {
    format_version: FORMAT_VERSION,
    chain_id: chainId,
    addresses: addresses.map((known) => ({
      id: known.id,
      host: known.host,
      port: known.port,
      source: known.source,
      reached: isProven(known) ? date(known.reachedMs) : undefined,
      failures: known.failures,
      linked_seconds: known.linkedSeconds,
    })),
    bans: bans.map(({ id, untilMs }) => ({ id, until: date(untilMs) })),
  };
  return Buffer.from(`${JSON.stringify(file, undefined, 2)}\n`);
}
