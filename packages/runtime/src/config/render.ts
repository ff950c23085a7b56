import { isDeepStrictEqual } from "node:util";
import { stringify } from "smol-toml";
import type { Config } from "./config.ts";
import { defaultConfig } from "./defaults.ts";
import { FORMAT_VERSION, fieldsOf, SECTIONS, type Section } from "./sections.ts";

const HEADING = `# A key that is left out has its default. docs/configuration.md lists every key.
format_version = ${FORMAT_VERSION}
`;

function renderSection([name, settings]: Section, config: Config, home: string): string[] {
  const fields = fieldsOf(config, name);
  const defaults = fieldsOf(defaultConfig(home), name);
  const lines = Object.entries(settings).flatMap(([field, { keys, comment, write }]) => {
    const values = write(fields[field], home);
    if (!comment && isDeepStrictEqual(values, write(defaults[field], home))) return [];
    const assignments = keys.map((key, index) => stringify({ [key]: values[index] }).trimEnd());
    return comment ? [`# ${comment}`, ...assignments] : assignments;
  });
  if (lines.length === 0) return [];
  return name === "" ? [...lines, ""] : [`[${name}]`, ...lines, ""];
}

/** The text of a `config.toml`: the keys that most operators set, and any that is not default. */
export function renderConfig(config: Config, home: string): string {
  return [HEADING, ...SECTIONS.flatMap((section) => renderSection(section, config, home))].join(
    "\n",
  );
}
