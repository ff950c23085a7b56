import { InvalidDataError } from "@quorate/types";
import { parse, TomlError } from "smol-toml";

/** No config or scenario is half as deep. */
const MAX_DEPTH = 8;

export function parseToml(text: string): Record<string, unknown> {
  try {
    return parse(text, { integersAsBigInt: "asNeeded", maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The further lines quote the file, which may hold a password.
    const [why] = error.message.split("\n");
    throw new InvalidDataError(`line ${error.line}, column ${error.column}: ${why}`);
  }
}
