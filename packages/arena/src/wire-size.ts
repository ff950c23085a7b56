const BYTES = { tag: 1, number: 4, hash: 32, signature: 64 };
const TAGS = ["kind", "type"];

/** A message's size in a compact encoding, judged by its fields' names and types. */
export function wireSize(message: unknown, payloadBytes: number): number {
  // A list counts wherever it occurs, but is walked once: nested votes repeat theirs exponentially.
  const lists = new Map<unknown, number>();
  function sizeOf(value: unknown, name: string): number {
    if (typeof value === "number") return BYTES.number;
    if (typeof value === "string") {
      if (name === "payload") return payloadBytes;
      // A signature may be led by a number that it covers, as in `3:…`.
      if (name === "signature") return BYTES.signature + (value.includes(":") ? BYTES.number : 0);
      return TAGS.includes(name) ? BYTES.tag : BYTES.hash;
    }
    if (typeof value !== "object" || value === null) return BYTES.tag;
    const size =
      lists.get(value) ??
      Object.entries(value).reduce((sum, [key, part]) => sum + sizeOf(part, key), 0);
    if (Array.isArray(value)) lists.set(value, size);
    return size;
  }
  return sizeOf(message, "");
}
