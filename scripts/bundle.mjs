// Bundles the command into dist/quorate.js and the libraries into dist/index.js and dist/light.js, with
// a chunk for each part that is loaded on demand. dist/light.browser.js stands alone.
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const root = resolve(process.argv[2] ?? join(import.meta.dirname, ".."));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const command = join(root, manifest.bin.quorate);
const dist = join(root, "dist");
const library = manifest.exports?.["."];
const LIBRARY_SOURCE = "services/cli/src/library";
const light = manifest.exports?.["./light"];
const LIGHT_SOURCE = "packages/light/src/library";

// The bundled CommonJS libraries call `require` for Node's own modules.
const REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    quorate: "services/cli/src/main.ts",
    ...(library && { index: `${LIBRARY_SOURCE}/index.ts` }),
    ...(light && { light: `${LIGHT_SOURCE}/index.ts` }),
  },
  outdir: dist,
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // The root's dependencies are the native modules, which cannot be bundled.
  external: Object.keys(manifest.dependencies),
  define: { "process.env.QUORATE_VERSION": JSON.stringify(manifest.version) },
  banner: { js: REQUIRE },
  metafile: true,
  logLevel: "warning",
}).catch((error) => {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
});

const code = readFileSync(command, "utf8");
if (!code.startsWith("#!")) writeFileSync(command, `#!/usr/bin/env node\n${code}`);
chmodSync(command, 0o755);

for (const name of readdirSync(dist)) {
  if (!(`dist/${name}` in metafile.outputs)) rmSync(join(dist, name), { recursive: true });
}

if (library) copyFileSync(join(root, LIBRARY_SOURCE, "api.d.ts"), join(root, library.types));

if (light) {
  copyFileSync(join(root, LIGHT_SOURCE, "api.d.ts"), join(root, light.types));
  await build({
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    absWorkingDir: root,
    entryPoints: [`${LIGHT_SOURCE}/index.ts`],
    outfile: light.default,
    logLevel: "warning",
  });
}
