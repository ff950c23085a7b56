import type { Change } from "@quorate/storage";
import { BadChunk, CHUNK_SPAN, decodeChunk } from "./chunks.ts";
import { Draft } from "./draft.ts";
import { branchHash, EMPTY_HASH } from "./hashes.ts";
import { branch, type Node } from "./nodes.ts";
import type { PageCache } from "./page-cache.ts";
import { detached, hashOf } from "./pages.ts";
import type { Text } from "./text.ts";

/** A finished subtree that waits for its right sibling. */
interface Part {
  readonly node: Node;
  readonly depth: number;
}

/** How far a restore has come. All of it is proved to be the left part of the trusted tree. */
export interface Progress {
  readonly chunks: number;
  /** From left to right, each deeper than the one before. */
  readonly parts: readonly Part[];
  readonly size: number;
  readonly nextId: number;
  readonly unusedIds: readonly number[];
}

export const NO_PROGRESS: Progress = { chunks: 0, parts: [], size: 0, nextId: 0, unusedIds: [] };

export const hasEveryLeaf = (parts: readonly Part[]): boolean => (parts[0]?.depth ?? 0) === 0;

function addLeaf(parts: Part[], leaf: Node, leafDepth: number): void {
  const last = parts.at(-1);
  if (last && (last.depth === 0 || leafDepth < last.depth)) {
    throw new BadChunk("its leaves form no tree");
  }
  let node = leaf;
  let depth = leafDepth;
  for (; parts.at(-1)?.depth === depth; depth--) node = branch((parts.pop() as Part).node, node);
  parts.push({ node, depth });
}

function rootHash(parts: readonly Part[], hashesToTheRight: readonly Text[]): Text {
  const lefts = [...parts];
  const rights = [...hashesToTheRight];
  const last = lefts.pop();
  let hash = last ? hashOf(last.node) : EMPTY_HASH;
  for (let depth = last?.depth ?? 0; depth > 0; depth--) {
    if (lefts.at(-1)?.depth === depth) hash = branchHash(hashOf((lefts.pop() as Part).node), hash);
    else if (rights.length > 0) hash = branchHash(hash, rights.shift() as Text);
    else throw new BadChunk("it has too few hashes");
  }
  if (rights.length > 0) throw new BadChunk("it has too many hashes");
  return hash;
}

/** Checks the next chunk against the trusted root, and throws `BadChunk` unless it is the one. */
export function advance(
  before: Progress,
  chunk: Uint8Array,
  trustedHash: Text,
  cache: PageCache,
): { progress: Progress; changes: readonly Change[] } {
  const { hashes, leaves } = decodeChunk(chunk);
  const chunks = before.chunks + 1;
  const draft = new Draft(before.nextId, cache);
  const parts = [...before.parts];
  let { size } = before;
  for (const { depth, key, value } of leaves) {
    if (size >= chunks * CHUNK_SPAN) throw new BadChunk("it has too many leaves");
    const leaf = draft.newLeaf(key, value);
    addLeaf(parts, leaf, depth);
    size += leaf.size;
  }
  if (size < chunks * CHUNK_SPAN && !hasEveryLeaf(parts)) throw new BadChunk("it ends too soon");
  if (rootHash(parts, hashes) !== trustedHash) throw new BadChunk("it is not of this state");
  const saved = parts.map(({ node, depth }) => ({ node: detached(draft.save(node)), depth }));
  const unusedIds = before.unusedIds.concat(draft.unusedIds);
  const progress = { chunks, parts: saved, size, nextId: draft.nextId, unusedIds };
  return { progress, changes: draft.changes };
}
