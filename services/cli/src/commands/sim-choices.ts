import type { Conditions, Entrant } from "@quorate/arena";
import { MAX_FILE_BYTES, parseScenarioFile } from "@quorate/arena/scenario-file";
import { readUserFile, UserError } from "@quorate/runtime";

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
  return readUserFile(file, (text) => parseScenarioFile(text, entrants, validators), {
    namedBy: "--scenario-file",
    maxBytes: MAX_FILE_BYTES,
  });
}
