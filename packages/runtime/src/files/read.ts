// The one way in for every file that a person may have saved or typed.
import { closeSync, openSync, readSync } from "node:fs";
import { asUserFile, check, InvalidDataError } from "@quorate/types";
import { messageOf, printable, UserError } from "../errors.ts";
import { spellChecker } from "./spelling.ts";
import { decodeText } from "./text.ts";
import { warnOnce } from "./warnings.ts";

/** The commit of the largest validator set takes half of this, indented and in UTF-16. */
const USUAL_MAX_BYTES = 16 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

/** Throws an `InvalidDataError` or a `UserError` that names the place, but not the file. */
type Parse<Value> = (text: string) => Value;

export interface ReadOptions {
  /** The flag or the config key that named the file. */
  readonly namedBy?: string;
  readonly maxBytes?: number;
  /** What to do if there is no such file. */
  readonly ifMissing?: string;
}

function reasonOf(error: Error, ifMissing?: string): string {
  const { code } = error as NodeJS.ErrnoException;
  // Kubernetes and Docker mount an empty folder in place of a file that they cannot find.
  if (code === "EISDIR")
    return "expected a file, but this is a folder; was a missing file mounted?";
  if (code === "ENOENT") return ifMissing ? `no such file; ${ifMissing}` : "no such file";
  return messageOf(error);
}

/** Names the file in a fault of its contents, or of reading it. Any other error stays as it is. */
export function faultIn(name: string, cause: unknown, ifMissing?: string): unknown {
  const isExpected =
    cause instanceof InvalidDataError ||
    cause instanceof UserError ||
    (cause instanceof Error && "syscall" in cause);
  if (!isExpected) return cause;
  return new UserError(printable(`${name}: ${reasonOf(cause, ifMissing)}`), { cause });
}

/** Counts as it reads, since a pipe or a device has no size. */
function readAtMost(file: string, maxBytes: number): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let total = 0; ; ) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(chunks);
      total += length;
      check(total <= maxBytes, `the file is larger than ${maxBytes} bytes`);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
  } finally {
    closeSync(descriptor);
  }
}

/** For bytes that came through a `Disk`. `parse` sees neither the encoding nor the line ends. */
export function parseUserFile<Value>(name: string, bytes: Uint8Array, parse: Parse<Value>): Value {
  const onUnknownKey = spellChecker((message) => warnOnce(printable(`${name}: ${message}`)));
  try {
    return asUserFile(onUnknownKey, () => parse(decodeText(bytes).replace(/\r\n?/g, "\n")));
  } catch (error) {
    throw faultIn(name, error);
  }
}

export function readUserFile<Value>(
  file: string,
  parse: Parse<Value>,
  { namedBy, maxBytes = USUAL_MAX_BYTES, ifMissing }: ReadOptions = {},
): Value {
  const name = namedBy ? `${namedBy}: ${file}` : file;
  let bytes: Buffer;
  try {
    bytes = readAtMost(file, maxBytes);
  } catch (error) {
    throw faultIn(name, error, ifMissing);
  }
  return parseUserFile(name, bytes, parse);
}
