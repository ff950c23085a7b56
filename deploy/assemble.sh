#!/bin/sh
# Puts the command and its native modules, and nothing else, in the folder given.
set -eu
out="$1"
mkdir -p "$out"

if [ -f pnpm-lock.yaml ]; then
  pnpm="npx --yes $(node -p 'require("./package.json").packageManager')"
  CI=true $pnpm install --frozen-lockfile
  $pnpm build
  # A second install, without the workspace's packages, keeps to the locked versions.
  cp package.json pnpm-lock.yaml pnpm-workspace.yaml "$out"
  (cd "$out" && CI=true $pnpm install --prod --frozen-lockfile --ignore-scripts)
  rm "$out"/pnpm-*.yaml
else
  node -e 'const { devDependencies, scripts, ...rest } = require("./package.json");
    fs.writeFileSync(process.argv[1], JSON.stringify(rest))' "$out/package.json"
  (cd "$out" && npm install --ignore-scripts --no-package-lock)
fi
cp -R dist deploy k8s "$out"
mkdir "$out/docs"
cp docs/runbook.md "$out/docs"

# Some native modules come with a binary for every platform.
platform="$(node -p 'process.platform + "-" + process.arch')"
find "$out/node_modules" -type d -path '*/prebuilds/*' ! -name "$platform" -prune -exec rm -rf {} +
chmod -R a+rX "$out"
