// Needs no schema: bytes that read as a message are taken for one, so nested encodings are reached.
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { equalBytes, NO_BYTES } from "@quorate/crypto";
import type { Random } from "../random.ts";
import { mutateBytes } from "./bytes.ts";

const EDGES = [0n, 1n, 2n, -1n, 255n, 10n ** 9n].concat(
  [31n, 32n, 53n, 63n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits]),
);

interface Field {
  readonly number: number;
  readonly value: bigint | Uint8Array;
}

/** Undefined for other bytes, and for the few messages with fields of a fixed width. */
function fieldsOf(bytes: Uint8Array): Field[] | undefined {
  const reader = new BinaryReader(bytes);
  const fields: Field[] = [];
  try {
    while (reader.pos < reader.len) {
      const [number, type] = reader.tag();
      if (type === WireType.Varint) fields.push({ number, value: BigInt(reader.uint64()) });
      else if (type === WireType.LengthDelimited) fields.push({ number, value: reader.bytes() });
      else return undefined;
    }
  } catch {
    return undefined;
  }
  return fields;
}

function encode(fields: readonly Field[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const { number, value } of fields) {
    if (typeof value !== "bigint") writer.tag(number, WireType.LengthDelimited).bytes(value);
    else writer.tag(number, WireType.Varint).uint64(BigInt.asUintN(64, value));
  }
  return writer.finish();
}

function sizeOf({ value }: Field): number {
  return typeof value === "bigint" ? 0 : value.length;
}

function changed(random: Random, value: Field["value"]): Field["value"] {
  if (typeof value !== "bigint") return edit(random, value);
  return random.oneIn(2) ? random.pick(EDGES) : value + BigInt(random.below(7) - 3);
}

function edit(random: Random, bytes: Uint8Array): Uint8Array {
  const fields = fieldsOf(bytes);
  if (!fields?.length) return mutateBytes(random, bytes);
  // The larger of two has more fields inside it.
  const [one, other] = [random.pick(fields), random.pick(fields)];
  const field = sizeOf(one) >= sizeOf(other) ? one : other;
  const at = fields.indexOf(field);
  const { number, value } = field;
  if (!random.oneIn(4)) return encode(fields.with(at, { number, value: changed(random, value) }));
  const replacement = random.pick<Field[]>([
    [],
    [field, field],
    [{ number, value: NO_BYTES }],
    [{ number: 1 + random.below(8), value }],
    [{ number, value: random.pick(fields).value }],
    // A field that is zero is not written, so only this reaches it.
    [field, { number: 1 + random.below(8), value: random.pick(EDGES) }],
  ]);
  return encode(fields.toSpliced(at, 1, ...replacement));
}

/** Mostly changes fields and keeps the lengths around them right. The result always differs. */
export function mutateProtobuf(random: Random, bytes: Uint8Array): Uint8Array {
  if (random.oneIn(10)) return mutateBytes(random, bytes);
  let mutated = bytes;
  do mutated = edit(random, mutated);
  while (random.oneIn(4) || equalBytes(mutated, bytes));
  return mutated;
}
