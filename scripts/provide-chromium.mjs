// The tests drive a real browser. This uses the one that is installed, or else installs Debian's.
import { hasApt, installPackage, succeeds } from "./debian-package.mjs";

const ADVICE = `The tests need Chromium or Chrome, and it could not be installed. Install it:
  Debian      sudo apt-get install chromium
  elsewhere   put chromium or google-chrome on PATH, or set CHROMIUM_BIN to its executable`;

const chosen = process.env.CHROMIUM_BIN;

/** The test kit looks for the same names. */
function installed() {
  const commands = chosen ? [chosen] : ["chromium", "chromium-browser", "google-chrome"];
  return commands.some((command) => succeeds([command, "--version"]));
}

if (!installed()) {
  if (!chosen && hasApt()) installPackage("chromium");
  if (!installed()) {
    console.error(chosen ? `CHROMIUM_BIN is ${chosen}, which does not run.` : ADVICE);
    process.exitCode = 1;
  }
}
