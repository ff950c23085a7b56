import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { decodeText, messageOf, UserError } from "@quorate/runtime";
import { check, InvalidDataError } from "@quorate/types";

/** As `readUserFile`, for a file from a stranger. It may be a pipe, whose size is not known. */
export async function readBoundedFile<Value>(
  file: string,
  maxBytes: number,
  parse: (text: string) => Value,
): Promise<Value> {
  try {
    const bytes = await buffer(createReadStream(file, { end: maxBytes }));
    check(bytes.length <= maxBytes, `the file is larger than ${maxBytes} bytes`);
    return parse(decodeText(bytes));
  } catch (error) {
    const isExpected =
      error instanceof InvalidDataError || (error instanceof Error && "syscall" in error);
    throw isExpected ? new UserError(`${file}: ${messageOf(error)}`) : error;
  }
}
