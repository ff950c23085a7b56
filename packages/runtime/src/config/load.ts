import { resolve } from "node:path";
import { messageOf, UserError } from "../errors.ts";
import { readUserFile } from "../files/read.ts";
import { parseToml } from "../files/toml.ts";
import type { Config } from "./config.ts";
import { defaultConfig } from "./defaults.ts";
import { checkForeignKey } from "./foreign-keys.ts";
import { FORMAT_VERSION, fieldOf, fieldsOf, fullKey, KEYS, SECTIONS } from "./sections.ts";
import type { KeyReader } from "./setting.ts";
import { text, wholeNumber } from "./values.ts";

/** Every value in the file, under its dotted key. */
type Values = Map<string, unknown>;

const USUAL_PROTOCOL = "tendermint";

function flatten(table: object, section = "", values: Values = new Map()): Values {
  for (const [name, value] of Object.entries(table)) {
    const key = fullKey(section, /^[\w-]+$/.test(name) ? name : JSON.stringify(name));
    const isTable = typeof value === "object" && !Array.isArray(value) && !(value instanceof Date);
    if (isTable && !KEYS.includes(key)) flatten(value, key, values);
    else values.set(key, value);
  }
  return values;
}

function keyReader(values: Values, section: string, home: string): KeyReader {
  return (name, kind, fallback) => {
    const key = fullKey(section, name);
    try {
      return values.has(key) ? kind.read(values.get(key), home) : fallback;
    } catch (error) {
      throw new UserError(`${key}: ${messageOf(error)}`);
    }
  };
}

function checkFormatVersion(values: Values, home: string): void {
  const version = keyReader(values, "", home)("format_version", wholeNumber(1), 1);
  if (version > FORMAT_VERSION) {
    throw new UserError(
      `format_version: the file has version ${version}, but this release reads only up to ` +
        `version ${FORMAT_VERSION}; run a newer release of Quorate`,
    );
  }
}

/** A key that signed under one protocol has no record under another, so a home keeps to its own. */
function checkProtocol(values: Values, home: string, expected: string): void {
  const protocol = keyReader(values, "", home)("protocol", text, USUAL_PROTOCOL);
  values.delete("protocol");
  if (protocol === expected) return;
  throw new UserError(
    `protocol: this home is for ${JSON.stringify(protocol)}, and this command only for "${expected}"`,
  );
}

function readSections(values: Values, home: string): Config {
  const defaults = defaultConfig(home);
  return SECTIONS.reduce((config, [name, settings]) => {
    const readKey = keyReader(values, name, home);
    const fallbacks = fieldsOf(defaults, name);
    const fields = Object.fromEntries(
      Object.entries(settings).map(([field, each]) => [
        field,
        each.read(readKey, fallbacks[field]),
      ]),
    );
    return Object.assign(config, name === "" ? fields : { [fieldOf(name)]: fields });
  }, defaultConfig(home));
}

/**
 * Reads `config/config.toml`, or throws a `UserError`. If the file has keys that only CometBFT
 * uses, `onUnusedKeys` is called once with all of them.
 */
export function loadConfig(
  home: string,
  onUnusedKeys?: (keys: string[]) => void,
  protocol: string = USUAL_PROTOCOL,
): Config {
  function parse(fileText: string): Config {
    const values = flatten(parseToml(fileText));
    checkFormatVersion(values, home);
    checkProtocol(values, home, protocol);
    const unusedKeys = [...values.keys()].filter((key) => !KEYS.includes(key));
    for (const key of unusedKeys) checkForeignKey(key, values.get(key));
    const config = readSections(values, home);
    if (unusedKeys.length > 0) onUnusedKeys?.(unusedKeys);
    return config;
  }
  const ifMissing = "check --home, or run `quorate init`";
  return readUserFile(resolve(home, "config/config.toml"), parse, { ifMissing });
}
