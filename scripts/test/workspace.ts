import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempDir } from "@quorate/testkit";

export const CHECKOUT = join(import.meta.dirname, "../..");

/** A folder with these files. An object is written as JSON. */
export function folderWith(files) {
  const root = tempDir();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    const text = typeof content === "string" ? content : JSON.stringify(content);
    writeFileSync(join(root, path), text, { mode: 0o755 });
  }
  return root;
}

export function run(command, args = [], env = {}) {
  return spawnSync(command, args, { encoding: "utf8", env: { ...process.env, ...env } });
}

export function runScript(name, args, env) {
  return run(process.execPath, [join(CHECKOUT, "scripts", name), ...args], env);
}
