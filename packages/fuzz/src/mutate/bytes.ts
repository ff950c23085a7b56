import { concatBytes, equalBytes } from "@quorate/crypto";
import type { Random } from "../random.ts";

const EDGES = [0, 1, 0x7f, 0x80, 0xff];

function edit(random: Random, bytes: Uint8Array): Uint8Array {
  // Headers and lengths come first, and deserve more than their share.
  const start = random.below(random.oneIn(4) ? Math.min(bytes.length, 16) : bytes.length);
  const length = 1 + random.below(random.oneIn(4) ? bytes.length : 8);
  const put = (removed: number, added: Uint8Array): Uint8Array =>
    concatBytes([bytes.subarray(0, start), added, bytes.subarray(start + removed)]);
  return random.pick([
    () => put(1, Uint8Array.of((bytes[start] ?? 0) ^ (1 << random.below(8)))),
    () => put(1, Uint8Array.of(random.pick(EDGES))),
    () => put(length, new Uint8Array(length).fill(random.pick(EDGES))),
    () => put(0, random.bytes(Math.min(length, 64))),
    () => put(0, bytes.subarray(start, start + length)),
    () => put(length, new Uint8Array()),
    () => bytes.slice(0, start),
  ])();
}

/** One or a few edits. The result always differs. */
export function mutateBytes(random: Random, bytes: Uint8Array): Uint8Array {
  let mutated = bytes;
  do mutated = edit(random, mutated);
  while (random.oneIn(3) || equalBytes(mutated, bytes));
  return mutated;
}
