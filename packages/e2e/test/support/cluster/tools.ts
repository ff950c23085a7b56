import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CHECKOUT, run } from "../command.ts";

const CACHE = join(CHECKOUT, "node_modules/.cache/deploy-tools");
const FOLDERS = [
  join(CACHE, "conda/bin"),
  join(CACHE, "debian/usr/bin"),
  ...process.env.PATH.split(delimiter),
  "/usr/sbin",
];

export function pathOf(tool) {
  return FOLDERS.map((folder) => join(folder, tool)).find(existsSync);
}

function lacking({ skip }, why) {
  if (process.env.REQUIRE_DEPLOY_TESTS === "1") throw new Error(`${why}, and this test must run`);
  skip(why);
}

export function needTools(context, ...tools) {
  const missing = tools.filter((tool) => !pathOf(tool));
  if (missing.length > 0) lacking(context, `not installed: ${missing.join(", ")}`);
}

export function needNamespaces(context) {
  if (spawnSync("unshare", ["--net", "--mount", "--pid", "--fork", "true"]).status !== 0) {
    lacking(context, "namespaces cannot be made here; it takes root on Linux");
  }
  needTools(context, "bwrap", "dnsmasq", "ip", "kustomize", "nft", "nsenter", "setpriv");
}

/** Gives the tool's output, or throws with its complaint. */
export async function runTool(tool, args, options = {}) {
  const settings = { maxBuffer: 2 ** 28, ...options };
  const { code, stdout, stderr } = await run(pathOf(tool), args.map(String), settings);
  if (code !== 0) throw new Error(`${tool} ${args.join(" ")} failed:\n${stderr}${stdout}`);
  return stdout;
}
