// A page is a few levels of the tree in one record. Each node has a tag, its height, its length in
// the page, its size and its hash. A branch goes on with both children. Any other node goes on with
// its least key, and then a short value or the id of a record. How nodes fall into pages is each
// store's own affair, and changes no hash.
import { HASH_BYTES } from "@quorate/crypto";
import { branchHash, branchHashAt } from "./hashes.ts";
import { type Branch, branch, type Leaf, type Node, type Packed, packed } from "./nodes.ts";
import { NUMBER_BYTES, numberAt, writeNumber } from "./numbers.ts";
import { copyText, type Text, textOf } from "./text.ts";

const BRANCH = 1;
const STUB = 2;
const LEAF_WITH_VALUE = 3;
const LEAF_WITH_ID = 4;

const HEIGHT_AT = 1;
const LENGTH_AT = 2;
const SIZE_AT = 4;
const HASH_AT = SIZE_AT + NUMBER_BYTES;
const HEADER_BYTES = HASH_AT + HASH_BYTES;
const KEY_AT = HEADER_BYTES + 1;

/** Hands out room for leaves and stubs that are in no page yet. */
export interface Room {
  /** Where `length` free bytes start in `bytes`, which this call may replace. */
  reserve(length: number): number;
  readonly bytes: Uint8Array;
}

export function lengthAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at + LENGTH_AT] as number) << 8) | (bytes[at + LENGTH_AT + 1] as number);
}

export function nodeAt(bytes: Uint8Array, at: number): Packed {
  const tag = bytes[at] as number;
  if (!(tag >= BRANCH && tag <= LEAF_WITH_ID)) {
    throw new Error("a page of the application's state is damaged");
  }
  return packed(bytes[at + HEIGHT_AT] as number, numberAt(bytes, at + SIZE_AT), bytes, at);
}

/** Decodes one level. The node is no stub. */
export function unpack(node: Packed): Leaf | Branch {
  const { bytes, at } = node;
  if (bytes[at] !== BRANCH) return node;
  const leftAt = at + HEADER_BYTES;
  return branch(nodeAt(bytes, leftAt), nodeAt(bytes, leftAt + lengthAt(bytes, leftAt)));
}

export const isStub = (node: Packed): boolean => node.bytes[node.at] === STUB;

/** The page of a stub, or the record of a leaf's long value. */
export function idOf({ bytes, at }: Packed): number {
  return numberAt(bytes, at + lengthAt(bytes, at) - NUMBER_BYTES);
}

export const hasLongValue = (leaf: Leaf): boolean => leaf.bytes[leaf.at] === LEAF_WITH_ID;

export function shortValueOf({ bytes, at }: Leaf): Uint8Array {
  return bytes.slice(at + KEY_AT + (bytes[at + KEY_AT - 1] as number), at + lengthAt(bytes, at));
}

/** Where the least key starts, as it is stored. The byte before it is its length. */
export function keyAt({ bytes, at }: Packed): number {
  let leftmost = at;
  while (bytes[leftmost] === BRANCH) leftmost += HEADER_BYTES;
  return leftmost + KEY_AT;
}

export function leftmostPacked(subtree: Node): Packed {
  let node = subtree;
  while (node.kind === "branch") node = node.left;
  return node;
}

/** A short key itself, or the start of a long one and where the rest is. See `records.ts`. */
export function storedKeyOf(node: Node): Uint8Array {
  const holder = leftmostPacked(node);
  const at = keyAt(holder);
  return holder.bytes.subarray(at, at + (holder.bytes[at - 1] as number));
}

export function hashOf(node: Node): Text {
  if (node.kind === "branch") return branchHash(hashOf(node.left), hashOf(node.right));
  return textOf(node.bytes.subarray(node.at + HASH_AT, node.at + HEADER_BYTES));
}

export function encodedLength(node: Node): number {
  if (node.kind === "packed") return lengthAt(node.bytes, node.at);
  return HEADER_BYTES + encodedLength(node.left) + encodedLength(node.right);
}

/** Writes the subtree at `at`, hashing its new branches, and returns where it ends. */
export function encode(node: Node, target: Uint8Array, at: number): number {
  if (node.kind === "packed") {
    const length = lengthAt(node.bytes, node.at);
    copy(node.bytes, node.at, length, target, at);
    return at + length;
  }
  const leftAt = at + HEADER_BYTES;
  const rightAt = encode(node.left, target, leftAt);
  const end = encode(node.right, target, rightAt);
  writeHeader(BRANCH, node, end - at, target, at);
  copyText(branchHashAt(target, leftAt + HASH_AT, rightAt + HASH_AT), target, at + HASH_AT);
  return end;
}

/** A copy with bytes of its own, for a node that is kept for long. */
export function detached(node: Node): Packed {
  const bytes = new Uint8Array(encodedLength(node));
  encode(node, bytes, 0);
  return nodeAt(bytes, 0);
}

/** `value` is a short value itself, or the id of a long one. */
export function encodeLeaf(
  storedKey: Text,
  size: number,
  hash: Text,
  value: Uint8Array | number,
  room: Room,
): Leaf {
  const isLong = typeof value === "number";
  const length = KEY_AT + storedKey.length + (isLong ? NUMBER_BYTES : value.length);
  const at = room.reserve(length);
  const { bytes } = room;
  const leaf = packed(0, size, bytes, at);
  writeHeader(isLong ? LEAF_WITH_ID : LEAF_WITH_VALUE, leaf, length, bytes, at);
  copyText(hash, bytes, at + HASH_AT);
  bytes[at + KEY_AT - 1] = storedKey.length;
  copyText(storedKey, bytes, at + KEY_AT);
  if (isLong) writeNumber(value, bytes, at + length - NUMBER_BYTES);
  else bytes.set(value, at + length - value.length);
  return leaf;
}

export function encodeStub(page: Uint8Array, id: number, room: Room): Packed {
  const top = nodeAt(page, 0);
  const keyStart = keyAt(top);
  const keyLength = page[keyStart - 1] as number;
  const length = KEY_AT + keyLength + NUMBER_BYTES;
  const at = room.reserve(length);
  const { bytes } = room;
  writeHeader(STUB, top, length, bytes, at);
  copy(page, HASH_AT, HASH_BYTES, bytes, at + HASH_AT);
  copy(page, keyStart - 1, 1 + keyLength, bytes, at + KEY_AT - 1);
  writeNumber(id, bytes, at + length - NUMBER_BYTES);
  return packed(top.height, top.size, bytes, at);
}

function writeHeader(tag: number, node: Node, length: number, to: Uint8Array, at: number): void {
  to[at] = tag;
  to[at + HEIGHT_AT] = node.height;
  to[at + LENGTH_AT] = length >> 8;
  to[at + LENGTH_AT + 1] = length;
  writeNumber(node.size, to, at + SIZE_AT);
}

/** Up to this many bytes, a loop beats making a view to copy from. */
const LONGEST_LOOP_BYTES = 96;

function copy(from: Uint8Array, start: number, length: number, to: Uint8Array, at: number): void {
  if (length > LONGEST_LOOP_BYTES) to.set(from.subarray(start, start + length), at);
  else for (let index = 0; index < length; index++) to[at + index] = from[start + index] as number;
}
