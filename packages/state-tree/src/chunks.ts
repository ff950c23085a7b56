// A snapshot lays the leaves end to end by their sizes, and chunk N has those that start in the
// Nth stretch. It holds a count, that many hashes of the subtrees to the right of its last leaf,
// lowest first, and then each leaf: its depth, two 4-byte lengths, its key and its value.
import { concatBytes, HASH_BYTES } from "@quorate/crypto";
import type { Node } from "./nodes.ts";
import { hashOf } from "./pages.ts";
import type { Records } from "./records.ts";
import { bytesOf, type Text, textOf } from "./text.ts";

/** Small, since a chunk is read or checked in one turn of the event loop. Part of the format. */
export const CHUNK_SPAN = 512 * 1024;

const LEAF_HEADER_BYTES = 9;

/** No block is larger, and so no key or value. */
const MAX_FIELD_BYTES = 100 * 1024 * 1024;

export class BadChunk extends Error {}

export interface ChunkLeaf {
  readonly depth: number;
  readonly key: Text;
  readonly value: Uint8Array;
}

export function chunkCount(root: Node | undefined): number {
  return root ? Math.ceil(root.size / CHUNK_SPAN) : 1;
}

export function encodeChunk(records: Records, root: Node | undefined, index: number): Uint8Array {
  const start = index * CHUNK_SPAN;
  const hashes: Text[] = [];
  const leaves: Uint8Array[] = [];
  const visit = (subtree: Node, offset: number, depth: number): void => {
    if (offset + subtree.size <= start) return;
    if (offset >= start + CHUNK_SPAN) return void hashes.push(hashOf(subtree));
    const node = records.loadOnce(subtree);
    if (node.kind === "branch") {
      visit(node.left, offset, depth + 1);
      visit(node.right, offset + node.left.size, depth + 1);
    } else if (offset >= start) {
      const key = records.keyOf(node);
      const value = records.valueOf(node);
      const head = Buffer.allocUnsafe(LEAF_HEADER_BYTES + key.length);
      head.writeUInt8(depth, 0);
      head.writeUInt32BE(key.length, 1);
      head.writeUInt32BE(value.length, 5);
      head.write(key, LEAF_HEADER_BYTES, "latin1");
      leaves.push(head, value);
    }
  };
  if (root) visit(root, 0, 0);
  return concatBytes([Uint8Array.of(hashes.length), bytesOf(hashes.join("")), ...leaves]);
}

/** The leaves are decoded one by one, so that the reader can stop at the first that is too many. */
export function decodeChunk(chunk: Uint8Array): { hashes: Text[]; leaves: Iterable<ChunkLeaf> } {
  let offset = 0;
  const take = (length: number): Buffer => {
    if (length > Math.min(chunk.length - offset, MAX_FIELD_BYTES)) {
      throw new BadChunk("a length is out of bounds");
    }
    offset += length;
    return Buffer.from(chunk.buffer, chunk.byteOffset + offset - length, length);
  };
  function* leaves(): Iterable<ChunkLeaf> {
    while (offset < chunk.length) {
      const head = take(LEAF_HEADER_BYTES);
      const key = textOf(take(head.readUInt32BE(1)));
      yield { depth: head.readUInt8(0), key, value: take(head.readUInt32BE(5)) };
    }
  }
  const hashes = Array.from({ length: take(1).readUInt8(0) }, () => textOf(take(HASH_BYTES)));
  return { hashes, leaves: leaves() };
}
