import { defaultConfig } from "../../packages/runtime/src/config/defaults.ts";
import { MEANINGS } from "../../packages/runtime/src/config/meanings.ts";
import {
  FORMAT_VERSION,
  fieldsOf,
  fullKey,
  SECTIONS,
} from "../../packages/runtime/src/config/sections.ts";
import { code, table } from "./markdown.mjs";

const MEANINGS_FILE = "packages/runtime/src/config/meanings.ts";
/** Any folder will do, since paths are written relative to it. */
const HOME = import.meta.dirname;
/** `<!-- keys: rpc tx_index -->` opens the table of those sections. The top level is `top`. */
const MARKED_TABLE = /(<!-- keys: ([\w ]+) -->\n).*?(<!-- end of keys -->)/gs;

function tomlOf(value) {
  if (Array.isArray(value)) return `[${value.map(tomlOf).join(", ")}]`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** Every key, with its default as a config file would give it. */
function allKeys() {
  const keys = SECTIONS.flatMap(([name, settings]) => {
    const defaults = fieldsOf(defaultConfig(HOME), name);
    return Object.entries(settings).flatMap(([field, setting]) =>
      setting.write(defaults[field], HOME).map((value, index) => ({
        section: name || "top",
        key: fullKey(name, setting.keys[index]),
        value,
      })),
    );
  });
  return [{ section: "top", key: "format_version", value: FORMAT_VERSION }, ...keys];
}

function requireNone(keys, fault) {
  if (keys.length > 0) throw new Error(`${fault}: ${keys.join(", ")}`);
}

/** Rewrites the marked tables of the page, and leaves its prose alone. */
export function fillKeyTables(page, meanings = MEANINGS) {
  const keys = allKeys();
  const names = keys.map(({ key }) => key);
  const placed = [...page.matchAll(MARKED_TABLE)].flatMap((match) => match[2].split(" "));
  requireNone(
    names.filter((key) => !meanings[key]),
    `${MEANINGS_FILE} lacks`,
  );
  requireNone(
    Object.keys(meanings).filter((key) => !names.includes(key)),
    `${MEANINGS_FILE} explains what is no key`,
  );
  requireNone(
    keys.filter(({ section }) => !placed.includes(section)).map(({ key }) => key),
    "docs/configuration.md has no marked table for",
  );

  return page.replace(MARKED_TABLE, (_whole, opening, sections, closing) => {
    const rows = keys
      .filter(({ section }) => sections.split(" ").includes(section))
      .map(({ key, value }) => [
        code(key),
        key === "moniker" ? "the host's name" : code(tomlOf(value)),
        meanings[key],
      ]);
    return `${opening}\n${table(["Key", "Default", "Meaning"], rows)}\n\n${closing}`;
  });
}
