// A chunk is lines of JSON: `[height, index of its first row]`, then `[hash, code, pairs]` each.
import { createHash } from "node:crypto";
import { heightKey, heightOfKey, type KeyValueStore, wholeTable } from "@quorate/storage";
import type { Work } from "../work.ts";
import { type Kind, Table, textOf, VALUE_BYTES } from "./layout.ts";

/** A transaction or a block. */
export interface Row {
  /** In upper-case hex. */
  readonly hash: string;
  readonly code: number;
  /** The indexed attributes: a composite key, its value, the next key and so on. */
  readonly pairs: readonly string[];
}

export interface PlacedRow extends Row {
  readonly height: number;
  /** Within its block. */
  readonly index: number;
}

/** The keys that every row has. An application's attributes of these names are left out. */
export const BUILT_IN = {
  tx: { event: "Tx", keys: ["tm.event", "tx.height", "tx.hash"] },
  block: { event: "NewBlock", keys: ["tm.event", "block.height"] },
} as const;

export function eventValues(kind: Kind, { hash, height, pairs }: PlacedRow): Map<string, string[]> {
  const values = new Map<string, string[]>();
  values.set("tm.event", [BUILT_IN[kind].event]).set(BUILT_IN[kind].keys[1], [String(height)]);
  if (kind === "tx") values.set("tx.hash", [hash]);
  for (let at = 0; at < pairs.length; at += 2) {
    const [key, value] = [pairs[at] as string, pairs[at + 1] as string];
    if (!values.get(key)?.push(value)) values.set(key, [value]);
  }
  return values;
}

export interface Chunk {
  readonly lastIndex: number;
  readonly bytes: Uint8Array;
}

export function* chunksOf(height: number, rows: readonly Row[]): Work<Chunk[]> {
  const chunks: Chunk[] = [];
  let text = `[${height},0]`;
  for (const [index, { hash, code, pairs }] of rows.entries()) {
    const line = `\n["${hash}",${code},${JSON.stringify(pairs)}]`;
    if (index > 0 && text.length + line.length > VALUE_BYTES) {
      chunks.push({ lastIndex: index - 1, bytes: Buffer.from(text) });
      text = `[${height},${index}]`;
      yield 1;
    }
    text += line;
  }
  if (rows.length > 0) chunks.push({ lastIndex: rows.length - 1, bytes: Buffer.from(text) });
  return chunks;
}

export function* digestOf(chunks: readonly Chunk[]): Work<string> {
  const digest = createHash("sha256");
  for (const { bytes } of chunks) {
    digest.update(bytes);
    yield 1;
  }
  return digest.digest("base64");
}

/** Finding a chunk takes about as long as reading this many rows. */
const CHUNK_COST = 8;
const CHARACTERS_PER_COST = 512;

/** Keeps the last chunk, so that neighbouring rows are cheap. */
export class RowReader {
  private chunk = { first: 0, height: 0, index: 0, lines: [] as string[] };
  private cost = 0;

  constructor(
    private readonly store: KeyValueStore,
    private readonly kind: Kind,
  ) {}

  /** Undefined if the row has been pruned meanwhile. */
  read(position: number): PlacedRow | undefined {
    if (this.chunk.lines[position - this.chunk.first] === undefined) this.load(position);
    const { first, height, index, lines } = this.chunk;
    const line = lines[position - first];
    if (line === undefined) return undefined;
    this.cost += 1 + Math.floor(line.length / CHARACTERS_PER_COST);
    const [hash, code, pairs] = JSON.parse(line) as [string, number, string[]];
    return { hash, code, pairs, height, index: index + position - first };
  }

  /** Of the reads since the last call. */
  takeCost(): number {
    const { cost } = this;
    this.cost = 0;
    return cost;
  }

  private load(position: number): void {
    const table = Table[this.kind];
    const start = heightKey(table, position);
    const [entry] = this.store.range({ start, end: wholeTable(table).end, limit: 1 });
    this.cost += CHUNK_COST;
    if (!entry) return;
    const lines = textOf(entry.value).split("\n");
    const [height, index] = JSON.parse(lines.shift() as string) as [number, number];
    this.chunk = { first: heightOfKey(entry.key) - lines.length + 1, height, index, lines };
  }
}
