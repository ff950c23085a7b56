// Installs a package for the tests, where apt-get can run without asking for a password.
import { spawnSync } from "node:child_process";

export const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];

export function succeeds([command, ...args], stdio = "ignore") {
  return spawnSync(command, args, { stdio }).status === 0;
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
