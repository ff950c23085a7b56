import { readFileSync } from "node:fs";
import { decodeText, messageOf, UserError } from "@quorate/runtime";
import { InvalidDataError } from "@quorate/types";

/** Reads a file that a flag names. A fault in it names the flag and the file. */
export function readUserFile<Value>(
  flag: string,
  file: string,
  parse: (text: string) => Value,
): Value {
  try {
    return parse(decodeText(readFileSync(file)));
  } catch (error) {
    const isExpected =
      error instanceof InvalidDataError || (error instanceof Error && "syscall" in error);
    throw isExpected ? new UserError(`${flag}: ${file}: ${messageOf(error)}`) : error;
  }
}
