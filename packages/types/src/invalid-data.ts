/** Bytes, JSON or values that break a rule of the protocol. The message names the rule. */
export class InvalidDataError extends Error {
  override readonly name = "InvalidDataError";
}

export function check(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new InvalidDataError(problem);
}

export function checkLength(bytes: Uint8Array, length: number, name: string): void {
  if (bytes.length !== length) {
    throw new InvalidDataError(`${name} has ${bytes.length} bytes, expected ${length}`);
  }
}

export function required<Value>(value: Value | undefined, name: string): Value {
  if (value === undefined) throw new InvalidDataError(`${name} is missing`);
  return value;
}

/** Decodes untrusted protobuf, so that every failure is an `InvalidDataError`. */
export function decodeProto<Message>(
  codec: { decode(bytes: Uint8Array): Message },
  bytes: Uint8Array,
  name: string,
): Message {
  try {
    return codec.decode(bytes);
  } catch (cause) {
    if (cause instanceof InvalidDataError) throw cause;
    const detail = cause instanceof Error ? cause.message : String(cause);
    throw new InvalidDataError(`${name} is not valid protobuf: ${detail}`, { cause });
  }
}
