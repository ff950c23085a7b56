// Archives of homes, each as one release left them, with `facts.json` to say what they hold.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { endianness } from "node:os";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { onTestFinished, vi } from "vitest";
import { readJson } from "../support/command.ts";

export const ARCHIVE_FOLDER = join(import.meta.dirname, "archives");

export const archiveNames = () =>
  readdirSync(ARCHIVE_FOLDER).filter((it) => it.endsWith(".tar.gz"));

/** What the bytes of an LMDB file depend on. */
export function machine() {
  const pageBytes = execFileSync("getconf", ["PAGESIZE"], { encoding: "utf8" }).trim();
  const bits = /64|s390x/.test(process.arch) ? 64 : 32;
  return `${bits}-bit words, ${endianness()} byte order and pages of ${pageBytes} bytes`;
}

export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();
}

/** The stored addresses may be anyone's by now. */
async function moveToFreePorts(folder, stored) {
  const [rpc, p2p] = await freePorts(2);
  const moves = { [stored.rpc]: rpc, [stored.p2p]: p2p };
  for (const name of filesIn(folder).filter((it) =>
    /config\/(config.toml|addrbook.json)$/.test(it),
  )) {
    const text = readFileSync(join(folder, name), "utf8");
    const moved = text.replace(/(?<=127\.0\.0\.1:|"port": )\d+/g, (port) => moves[port] ?? port);
    writeFileSync(join(folder, name), moved);
  }
  return `http://127.0.0.1:${rpc}`;
}

/** Commands find their clock where the archive left it, so no trust or evidence ever expires. */
function setClock(timeMs) {
  const code = `const now = Date.now; Date.now = () => now() + ${timeMs - Date.now()};`;
  vi.stubEnv("NODE_OPTIONS", `--import=data:text/javascript,${encodeURIComponent(code)}`);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** A copy for the current test. `url` is where the gateway of `node/` will be. */
export async function unpack(name, skip) {
  const folder = tempDir();
  execFileSync("tar", ["-xzf", join(ARCHIVE_FOLDER, name), "-C", folder]);
  const facts = readJson(folder, "facts.json");
  skip(
    facts.machine !== machine(),
    `LMDB files are not portable: ${name} was made with ${facts.machine}, and here are ${machine()}`,
  );
  setClock(facts.madeAtMs);
  const url = await moveToFreePorts(folder, facts.ports);
  return { folder, facts, url, at: (...path) => join(folder, ...path) };
}
