/** A key that sorts by its one-letter table, then by height. */
export function heightKey(table: string, height: number): Uint8Array {
  const key = new Uint8Array(9);
  key[0] = table.charCodeAt(0);
  // A DataView would move the key off the heap, which costs more than the read that it is for.
  for (let at = 8, rest = height; rest > 0 && at > 0; at--, rest = Math.floor(rest / 256)) {
    key[at] = rest % 256;
  }
  return key;
}

export function heightOfKey(key: Uint8Array): number {
  return Number(new DataView(key.buffer, key.byteOffset).getBigUint64(1));
}

/** A key that sorts by its one-letter table, then by bytes. */
export function bytesKey(table: string, bytes: Uint8Array = new Uint8Array()): Uint8Array {
  const key = new Uint8Array(1 + bytes.length);
  key[0] = table.charCodeAt(0);
  key.set(bytes, 1);
  return key;
}

/** The bounds of every key in a table. */
export function wholeTable(table: string): { start: Uint8Array; end: Uint8Array } {
  const letter = table.charCodeAt(0);
  return { start: Uint8Array.of(letter), end: Uint8Array.of(letter + 1) };
}
