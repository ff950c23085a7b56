import { join } from "node:path";
import { readUserFile, UserError } from "@quorate/runtime";
import { parseJsonFile } from "@quorate/types";
import { z } from "zod";
import { isPresent, saveText } from "../home/files.ts";
import { type Layout, MAX_SENTRIES, MAX_VALIDATORS, PROTOCOLS } from "./plan.ts";

/** Version 2 adds `protocol`. A Tendermint devnet keeps to version 1, which older releases read. */
const FORMAT_VERSION = 2;

export interface StoredLayout extends Layout {
  /** False while the homes are being written. Nothing has run in them until it is true. */
  readonly complete: boolean;
}

const versioned = z.object({ formatVersion: z.int().min(1) });
const schema = versioned.extend({
  protocol: z.enum(PROTOCOLS).optional(),
  validators: z.int().min(1).max(MAX_VALIDATORS),
  sentries: z.int().min(0).max(MAX_SENTRIES),
  split: z.boolean(),
  app: z.string(),
  basePort: z.int().min(1).max(65_535),
  complete: z.boolean(),
});

export function layoutFileOf(folder: string): string {
  return join(folder, "layout.json");
}

export function readLayout(folder: string): StoredLayout | undefined {
  const file = layoutFileOf(folder);
  if (!isPresent(file)) return undefined;
  const json = readUserFile(file, parseJsonFile);
  const version = versioned.safeParse(json).data?.formatVersion ?? FORMAT_VERSION;
  if (version > FORMAT_VERSION) {
    throw new UserError(
      `${file} has format version ${version}, but this release reads only up to version ` +
        `${FORMAT_VERSION}; run a newer release of Quorate`,
    );
  }
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => [...path, message].join(": "));
  throw new UserError(`${file}: ${faults.join("; ")}`);
}

export function saveLayout(folder: string, layout: StoredLayout): Promise<void> {
  const format =
    layout.protocol === "tenderbake"
      ? { formatVersion: FORMAT_VERSION }
      : { formatVersion: 1, protocol: undefined };
  const json = schema.parse({ ...layout, ...format });
  return saveText(layoutFileOf(folder), `${JSON.stringify(json, undefined, 2)}\n`);
}
