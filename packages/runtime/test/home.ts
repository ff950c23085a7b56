import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";

export function homeWith(configToml, home = tempDir()) {
  mkdirSync(join(home, "config"), { recursive: true });
  writeFileSync(join(home, "config/config.toml"), configToml);
  return home;
}
