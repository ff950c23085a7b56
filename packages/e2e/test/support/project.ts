import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { CHECKOUT, QUORATE } from "./command.ts";

/** A user's project, with the example, and only what the package ships. */
export function project() {
  const folder = tempDir();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(join(QUORATE, "../.."), join(folder, "node_modules/quorate"));
  for (const name of ["@types", "tsx"]) {
    symlinkSync(join(CHECKOUT, "node_modules", name), join(folder, "node_modules", name));
  }
  writeFileSync(join(folder, "package.json"), '{"type":"module"}');
  copyFileSync(join(CHECKOUT, "examples/counter.ts"), join(folder, "counter.ts"));
  return folder;
}
