import { statSync } from "node:fs";
import type { Conditions, Entrant } from "@quorate/arena";
import { MAX_FILE_BYTES, parseScenarioFile } from "@quorate/arena/scenario-file";
import { UserError } from "@quorate/runtime";
import { InvalidDataError } from "@quorate/types";
import { readUserFile } from "../home/user-file.ts";

export function choose<Item>(flag: string, name: string, known: ReadonlyMap<string, Item>): Item {
  const item = known.get(name);
  if (item !== undefined) return item;
  const names = [...known.keys()].join(", ");
  throw new UserError(`${flag} ${JSON.stringify(name)} is not one of: ${names}`);
}

/** `validators` is in place of the file's own count. */
export function readScenarioFile(
  file: string,
  entrants: ReadonlyMap<string, Entrant>,
  validators?: number,
): Conditions {
  const found = statSync(file, { throwIfNoEntry: false });
  if (found && (!found.isFile() || found.size > MAX_FILE_BYTES)) {
    const limit = `${MAX_FILE_BYTES / 1024} KiB`;
    throw new UserError(`--scenario-file: ${file}: expected a regular file of at most ${limit}`);
  }
  return readUserFile("--scenario-file", file, (text) => {
    try {
      return parseScenarioFile(text, entrants, validators);
    } catch (error) {
      throw error instanceof UserError ? new InvalidDataError(error.message) : error;
    }
  });
}
