// The Merkle tree of a block's transactions. `merkleProofs` cannot pause, and makes every proof.
import { HASH_BYTES, sha256, toBase64, toHex } from "@quorate/crypto";
import type { Clock } from "@quorate/runtime";

/** Each level's hashes, end to end, from the leaves to the root. */
export type TxTree = readonly Uint8Array[];

/** About two milliseconds. */
const HASHES_PER_TURN = 1024;
const LEAF = { mark: 0, width: HASH_BYTES };
const INNER = { mark: 1, width: 2 * HASH_BYTES };

async function levelAbove(
  level: Uint8Array,
  { mark, width }: typeof LEAF,
  clock: Clock,
): Promise<Uint8Array> {
  const count = Math.ceil(level.length / width);
  const above = new Uint8Array(count * HASH_BYTES);
  const input = new Uint8Array(1 + width).fill(mark);
  for (let index = 0; index < count; index++) {
    const children = level.subarray(index * width, (index + 1) * width);
    input.set(children, 1);
    // An odd node at the end rises unchanged.
    above.set(children.length === width ? sha256(input) : children, index * HASH_BYTES);
    if ((index + 1) % HASHES_PER_TURN === 0) await new Promise<void>((go) => clock.after(0, go));
  }
  return above;
}

export async function buildTxTree(txHashes: Uint8Array, clock: Clock): Promise<TxTree> {
  let level = await levelAbove(txHashes, LEAF, clock);
  const levels = [level];
  while (level.length > HASH_BYTES) {
    level = await levelAbove(level, INNER, clock);
    levels.push(level);
  }
  return levels;
}

export function txProofJson(tree: TxTree, index: number, tx: Uint8Array): object {
  const node = (depth: number, at: number): Uint8Array =>
    (tree[depth] as Uint8Array).subarray(at * HASH_BYTES, (at + 1) * HASH_BYTES);
  const siblings = tree.map((_, depth) => node(depth, (index >>> depth) ^ 1));
  return {
    root_hash: toHex(node(tree.length - 1, 0)),
    data: toBase64(tx),
    proof: {
      total: String((tree[0] as Uint8Array).length / HASH_BYTES),
      index: String(index),
      leaf_hash: toBase64(node(0, index)),
      aunts: siblings.filter(({ length }) => length > 0).map((aunt) => toBase64(aunt)),
    },
  };
}
