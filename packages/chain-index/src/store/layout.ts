import { bytesKey, type Change, heightKey, type KeyValueStore } from "@quorate/storage";

export const FORMAT_VERSION = 1;

/** A block's position is its height. Transactions are numbered through the chain, without gaps. */
export type Kind = "tx" | "block";

/** Positions from the first, which is included, to the second, which is not. */
export type Span = readonly [from: number, to: number];

export type Spans = Readonly<Record<Kind, Span>>;

/** Every table grows only at its end, so writes are sequential. */
export const Table = {
  /** The one `Extent`. */
  extent: "e",
  /** A `HeightRecord` by height. */
  heights: "h",
  /** Chunks of rows, by the position of their last. */
  block: "b",
  tx: "t",
  /** A `Run` by its id. */
  runs: "r",
  /** Pages of sorted entries, by their run's id and their last entry. */
  pages: "p",
} as const;

export const EXTENT_KEY: Uint8Array = bytesKey(Table.extent);

/** The most that LMDB fits in one page of the file. */
export const VALUE_BYTES = 4064;

/** What the index covers. Anything below it only waits to be swept away. */
export interface Extent extends Spans {
  /** False when only the blocks' hashes are kept. */
  readonly hasEvents: boolean;
}

export interface HeightRecord {
  readonly hash: string;
  /** Of the block's rows, to notice when it has been executed again with other results. */
  readonly digest: string;
  readonly txs: Span;
}

/** The sorted entries of some consecutive rows. Its pages never change. */
export interface Run extends Spans {
  readonly id: number;
  /** How many merges lie behind it. */
  readonly level: number;
  readonly entries: number;
  /** After a rollback it has entries beyond its spans, which mean nothing. */
  readonly isCut?: boolean;
}

export function overlap(a: Span, b: Span): Span {
  const from = Math.max(a[0], b[0]);
  return [from, Math.max(from, Math.min(a[1], b[1]))];
}

export function sizeOf([from, to]: Span): number {
  return to - from;
}

export function textOf(bytes: Uint8Array, encoding: "utf8" | "latin1" = "utf8"): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(encoding);
}

export function putJson(key: Uint8Array, value: object): Change {
  return { key, value: Buffer.from(JSON.stringify(value)) };
}

export function getJson<Value>(store: KeyValueStore, key: Uint8Array): Value | undefined {
  const bytes = store.get(key);
  return bytes && JSON.parse(textOf(bytes));
}

export function runKey({ id }: Run): Uint8Array {
  return heightKey(Table.runs, id);
}
