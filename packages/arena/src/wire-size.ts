const BYTES = { tag: 1, number: 4, hash: 32, signature: 64 };
const TAGS = ["kind", "type"];

/** A message's size in a compact encoding, judged by its fields' names and types. */
export function wireSize(value: unknown, payloadBytes: number, name = ""): number {
  if (typeof value === "number") return BYTES.number;
  if (typeof value === "string") {
    if (name === "payload") return payloadBytes;
    if (name === "signature") return BYTES.signature;
    return TAGS.includes(name) ? BYTES.tag : BYTES.hash;
  }
  if (typeof value !== "object" || value === null) return BYTES.tag;
  return Object.entries(value).reduce(
    (sum, [key, part]) => sum + wireSize(part, payloadBytes, key),
    0,
  );
}
