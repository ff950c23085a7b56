// Installs a package for the tests, where apt-get can run without asking for a password.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];

export function succeeds([command, ...args], stdio = "ignore", cwd = undefined) {
  return spawnSync(command, args, { stdio, cwd }).status === 0;
}

export function hasApt() {
  return succeeds([...asRoot, "apt-get", "--version"]);
}

function aptGet(...args) {
  const command = [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", ...args];
  return succeeds(command, ["ignore", 2, 2]);
}

export function installPackage(name) {
  console.error(`Installing Debian's ${name} package for the tests.`);
  const install = () => aptGet("install", "-y", "--no-install-recommends", name);
  if (install()) return;
  aptGet("update");
  install();
}

/** Takes only a package's files, where installing it would start a server. */
export function unpackPackage(name, folder) {
  const downloads = mkdtempSync(join(tmpdir(), "quorate-"));
  const download = () => succeeds(["apt-get", "-q", "download", name], "ignore", downloads);
  if (download() || (aptGet("update") && download())) {
    succeeds(["dpkg-deb", "--extract", join(downloads, readdirSync(downloads)[0]), folder]);
  }
  rmSync(downloads, { recursive: true });
}
