import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { parseRecord, renderRecord } from "./record.mjs";

export const ROOT = join(import.meta.dirname, "../..");

const REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

/** The facts of each part of the surface, as the source has them now. It needs `pnpm build` first. */
export async function readSurface() {
  // Here the bundle finds the native modules.
  const outfile = join(ROOT, `node_modules/.cache/surface-${process.pid}.mjs`);
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  await build({
    absWorkingDir: ROOT,
    entryPoints: ["scripts/surface/print.mjs"],
    alias: { "@quorate/rpc": "./scripts/surface/watched-rpc.mjs" },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    external: [...Object.keys(dependencies), "@babel/parser"],
    banner: { js: REQUIRE },
    logLevel: "warning",
  });
  try {
    const options = { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 26, timeout: 120_000 };
    const parts = JSON.parse(execFileSync(process.execPath, [outfile], options));
    // Drops repeats, and gives each fact the form in which a record holds it.
    return Object.fromEntries(
      Object.entries(parts).map(([name, facts]) => [name, parseRecord(renderRecord(facts))]),
    );
  } finally {
    rmSync(outfile, { force: true });
  }
}
