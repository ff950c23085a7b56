// The tests run a real nats-server. This uses the one that is installed, or else installs Debian's.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const ADVICE = `The tests need nats-server 2.9 or later, and it could not be installed. Install it:
  Debian, Ubuntu   sudo apt-get install nats-server
  macOS            brew install nats-server
  elsewhere        put a release from https://github.com/nats-io/nats-server on PATH`;

function succeeds([command, ...args], stdio = "ignore") {
  return spawnSync(command, args, { stdio }).status === 0;
}

/** Debian installs it in /usr/sbin, which is on root's PATH only. The test kit looks there too. */
function installed() {
  return ["nats-server", "/usr/sbin/nats-server"].some((command) => succeeds([command, "-v"]));
}

function install() {
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  if (!succeeds([...asRoot, "apt-get", "--version"])) return;
  console.error("Installing Debian's nats-server package for the tests.");
  const run = (...command) => succeeds([...asRoot, ...command], ["ignore", 2, 2]);
  const aptGet = (...args) =>
    run("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", ...args);
  const installPackage = () => aptGet("install", "-y", "--no-install-recommends", "nats-server");
  // The package would start a server, open to the network, now and at every boot.
  const unit = "nats-server.service";
  const masked = succeeds([...asRoot, "systemctl", "mask", unit]);
  if (!masked && existsSync("/run/systemd/system")) return;
  if (!installPackage()) {
    aptGet("update");
    installPackage();
  }
  if (!masked) return;
  succeeds([...asRoot, "systemctl", "unmask", unit]);
  succeeds([...asRoot, "systemctl", "disable", unit]);
}

if (!installed()) install();
if (!installed()) {
  console.error(ADVICE);
  process.exitCode = 1;
}
