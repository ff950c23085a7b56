import { mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as simulator from "@quorate/simulator";
import { build, type Plugin } from "esbuild";
import type { Edit } from "./faults.ts";

export type Simulator = Pick<typeof simulator, "SCENARIOS" | "simulate">;

const PACKAGES = resolve(import.meta.dirname, "../..");
const ROOT = resolve(PACKAGES, "..");

const REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

/** The text of each edited file, by its path. */
export function applyEdits(edits: readonly Edit[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { file, find, put } of edits) {
    const path = join(PACKAGES, file);
    const pieces = (texts.get(path) ?? readFileSync(path, "utf8")).split(find);
    if (pieces.length !== 2) {
      throw new Error(`${file} has ${JSON.stringify(find)} ${pieces.length - 1} times, not once`);
    }
    texts.set(path, pieces.join(put));
  }
  return texts;
}

function substituting(texts: ReadonlyMap<string, string>): Plugin {
  return {
    name: "planted-fault",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const contents = texts.get(path);
        return contents === undefined ? undefined : { contents, loader: "ts" };
      });
    },
  };
}

export function plant(edits: readonly Edit[]): Promise<Simulator> {
  return plantIn("simulator", edits);
}

/** Builds a temporary copy of a package, and of all that it runs, with the edits made. */
export async function plantIn<Module>(name: string, edits: readonly Edit[]): Promise<Module> {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const folder = mkdtempSync(join(tmpdir(), "quorate-planted-"));
  try {
    // The native modules stay outside the bundle.
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    const outfile = join(folder, "simulator.mjs");
    await build({
      entryPoints: [join(PACKAGES, name, "src/index.ts")],
      outfile,
      bundle: true,
      format: "esm",
      platform: "node",
      external: Object.keys(dependencies),
      banner: { js: REQUIRE },
      plugins: [substituting(applyEdits(edits))],
      logLevel: "error",
    });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
