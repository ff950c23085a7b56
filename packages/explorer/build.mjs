// Bundles the browser's code and styles into strings, so that the gateway needs no files beside it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const root = import.meta.dirname;

async function bundled(entry) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [`src/browser/${entry}`],
    bundle: true,
    minify: true,
    format: "esm",
    target: ["es2022", "chrome116", "firefox124", "safari17.4"],
    write: false,
  });
  return outputFiles[0].text;
}

const assets = {
  script: await bundled("main.tsx"),
  styles: await bundled("styles/index.css"),
  icon: readFileSync(join(root, "src/browser/icon.svg"), "utf8"),
};

mkdirSync(join(root, "generated"), { recursive: true });
writeFileSync(
  join(root, "generated/assets.ts"),
  Object.entries(assets)
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join(""),
);
