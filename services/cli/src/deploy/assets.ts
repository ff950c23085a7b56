import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { stringify } from "yaml";
import { OWN_SCRIPT } from "../command-line.ts";
import type { Files } from "./deployment.ts";

/** The checkout, or the installed package: the command is in its `dist/`. */
export const PACKAGE_ROOT: string = join(dirname(OWN_SCRIPT), "..");

export function readAsset(path: string): string {
  return readFileSync(join(PACKAGE_ROOT, path), "utf8");
}

export function readAssets(folder: string): Files {
  const entries = readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(PACKAGE_ROOT, join(parentPath, name)));
  return new Map(paths.map((path) => [path, readAsset(path)]));
}

/** Kubernetes reads YAML 1.1, where an unquoted `no` is not text. */
export function toYaml(...documents: object[]): string {
  const options = { version: "1.1", aliasDuplicateObjects: false, lineWidth: 0 } as const;
  return documents.map((document) => stringify(document, options)).join("---\n");
}
