import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The first line of `polkasOf`, as bundled. No setting turns justifications off. */
const KEEPS_POLKAS = "if (ownPower === 0n) return [];";

function copyBuild(command: string, folder: string): string {
  const dist = dirname(command);
  cpSync(dist, join(folder, "dist"), { recursive: true });
  cpSync(resolve(dist, "../package.json"), join(folder, "package.json"));
  symlinkSync(resolve(dist, "../node_modules"), join(folder, "node_modules"));
  return join(folder, "dist/quorate.js");
}

/** Two copies of the built command, which differ only in whether validators keep polkas. */
export function buildPair(command: string, folder: string): { keeping: string; without: string } {
  const keeping = copyBuild(command, join(folder, "keeping"));
  const without = copyBuild(command, join(folder, "without"));
  const files = readdirSync(dirname(without))
    .map((name) => join(dirname(without), name))
    .filter((file) => file.endsWith(".js") && readFileSync(file, "utf8").includes(KEEPS_POLKAS));
  const [file] = files;
  if (!file || files.length > 1) throw new Error(`${files.length} files hold "${KEEPS_POLKAS}"`);
  writeFileSync(file, readFileSync(file, "utf8").replace(KEEPS_POLKAS, "return [];"));
  return { keeping, without };
}
