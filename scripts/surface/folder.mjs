// The committed records: a folder with one file for each part of the surface.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compare, parseRecord, renderRecord } from "./record.mjs";

function readRecords(folder) {
  const files = existsSync(folder) ? readdirSync(folder).filter((it) => it.endsWith(".txt")) : [];
  return Object.fromEntries(
    files.map((file) => [
      basename(file, ".txt"),
      parseRecord(readFileSync(join(folder, file), "utf8")),
    ]),
  );
}

export function differences(folder, surface) {
  const records = readRecords(folder);
  const found = { breaks: [], additions: [] };
  for (const part of Object.keys({ ...records, ...surface })) {
    for (const [kind, lines] of Object.entries(compare(records[part] ?? [], surface[part] ?? []))) {
      found[kind].push(...lines.map((line) => `${part}: ${line}`));
    }
  }
  return found;
}

/** Writes nothing if something breaks, unless that is allowed. */
export function updateRecords(folder, surface, { allowBreaks = false } = {}) {
  const found = differences(folder, surface);
  if (found.breaks.length > 0 && !allowBreaks) return { ...found, isRecorded: false };
  mkdirSync(folder, { recursive: true });
  for (const part of Object.keys({ ...readRecords(folder), ...surface })) {
    const file = join(folder, `${part}.txt`);
    if (surface[part]) writeFileSync(file, renderRecord(surface[part]));
    else rmSync(file);
  }
  return { ...found, isRecorded: true };
}
