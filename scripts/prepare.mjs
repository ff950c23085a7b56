// npm runs this before `npm pack`, and when it installs from a git URL. It cannot install a pnpm
// workspace, so the pinned pnpm does that and builds the command. Under pnpm there is nothing to do.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

const root = join(import.meta.dirname, "..");
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// The user agent would not tell: pnpm inherits npm's when npx starts it.
const client = process.env.npm_execpath ?? "";
if (basename(client) !== "npm-cli.js") process.exit(0);

/** Options of the outer npm command that say where and what to install, and would mislead pnpm. */
const OUTER_OPTION =
  /^npm_config_(global|location|(global_|local_)?prefix|omit|only|production|dry_run|json|force)$/i;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !OUTER_OPTION.test(name)),
);

function pnpm(...args) {
  const { status, error } = spawnSync(
    process.execPath,
    [client, "exec", "--yes", "--", packageManager, ...args],
    // Scripts read the tarball's name from npm's standard output, so all of this goes to the other.
    { cwd: root, env: { ...env, NODE_ENV: "development" }, stdio: ["ignore", 2, 2] },
  );
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

pnpm("install", "--frozen-lockfile", "--config.confirm-modules-purge=false");
pnpm("build");
