// The tests run a real nats-server. This uses the one that is installed, or else installs Debian's.
import { existsSync } from "node:fs";
import { asRoot, hasApt, installPackage, succeeds } from "./debian-package.mjs";

const ADVICE = `The tests need nats-server 2.9 or later, and it could not be installed. Install it:
  Debian, Ubuntu   sudo apt-get install nats-server
  macOS            brew install nats-server
  elsewhere        put a release from https://github.com/nats-io/nats-server on PATH`;

/** Debian installs it in /usr/sbin, which is on root's PATH only. The test kit looks there too. */
function installed() {
  return ["nats-server", "/usr/sbin/nats-server"].some((command) => succeeds([command, "-v"]));
}

function install() {
  if (!hasApt()) return;
  // The package would start a server, open to the network, now and at every boot.
  const unit = "nats-server.service";
  const masked = succeeds([...asRoot, "systemctl", "mask", unit]);
  if (!masked && existsSync("/run/systemd/system")) return;
  installPackage("nats-server");
  if (!masked) return;
  succeeds([...asRoot, "systemctl", "unmask", unit]);
  succeeds([...asRoot, "systemctl", "disable", unit]);
}

if (!installed()) install();
if (!installed()) {
  console.error(ADVICE);
  process.exitCode = 1;
}
