import { lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { utf8 } from "@quorate/crypto";
import { createFileDisk } from "@quorate/storage";

export function configFileOf(home: string): string {
  return join(home, "config/config.toml");
}

/** A link whose target is away, such as a key on an unmounted volume, counts as present. */
export function isPresent(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Whole or not at all, durably, and for the owner's eyes only. The path is absolute. */
export function saveText(file: string, text: string): Promise<void> {
  return createFileDisk(dirname(file)).replace(file, utf8(text));
}
