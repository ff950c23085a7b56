import { once } from "node:events";
import { renameSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { decodeText, type HostPort, listenError, loadConfig, UserError } from "@quorate/runtime";
import { configFileOf, isPresent, saveText } from "../home/files.ts";
import { addressesOf, type Layout, LOOPBACK, membersOf } from "./plan.ts";
import { saveLayout } from "./stored-layout.ts";

const HIGHEST_PORT = 65_535;

export async function requireFree(addresses: readonly HostPort[], layout: Layout): Promise<void> {
  const count = addressesOf(layout).length;
  const lastPort = layout.basePort + count - 1;
  if (lastPort > HIGHEST_PORT) {
    throw new UserError(
      `--base-port: this devnet needs ${count} ports, so expected at most ${HIGHEST_PORT - count + 1}`,
    );
  }
  for (const address of addresses) {
    const server = createServer((socket) => socket.destroy());
    await once(server.listen(address.port, address.host), "listening").catch((error: unknown) => {
      throw new UserError(
        `${listenError(error, address).message}\n` +
          `This devnet needs ports ${layout.basePort} to ${lastPort}; --base-port moves them.`,
      );
    });
    await once(server.close(), "close");
  }
}

function configuredHomes(folder: string, layout: Layout): string[] {
  const members = membersOf(layout).filter(({ role }) => role !== "nats");
  return members.map(({ name }) => join(folder, name));
}

function stagedFile(file: string, { basePort }: Layout): string {
  return `${file}.for-port-${basePort}`;
}

/** Also completes a move that was interrupted after the new base port had been stored. */
export function finishMove(folder: string, layout: Layout): void {
  for (const file of configuredHomes(folder, layout).map(configFileOf)) {
    if (isPresent(stagedFile(file, layout))) renameSync(stagedFile(file, layout), file);
  }
}

/** Edits the configs as text, which keeps users' changes and comments. All move, or none. */
export async function movePorts(folder: string, from: Layout, to: Layout): Promise<void> {
  const oldPorts = new Set(addressesOf(from).map(({ port }) => port));
  const shift = (address: string, port: string): string =>
    oldPorts.has(Number(port))
      ? `${LOOPBACK}:${Number(port) - from.basePort + to.basePort}`
      : address;
  const address = new RegExp(`\\b${LOOPBACK.replaceAll(".", "\\.")}:(\\d+)`, "g");
  for (const home of configuredHomes(folder, from)) {
    // Refuses a file in an unknown encoding, which saving it again would damage.
    loadConfig(home, undefined, from.protocol);
    const file = configFileOf(home);
    const text = decodeText(await readFile(file));
    await saveText(stagedFile(file, to), text.replace(address, shift));
  }
  await saveLayout(folder, { ...to, complete: true });
  finishMove(folder, to);
}
