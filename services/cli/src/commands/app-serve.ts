import { resolve } from "node:path";
import { type Protocol, parseAbciAddress, serveAbci } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { createLogger, lockHome } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { plainly } from "../operate/stores.ts";

export interface AppFlags {
  readonly home: string;
  readonly address: string;
  readonly abci: Protocol;
  readonly snapshotInterval: number;
  readonly snapshotKeepRecent: number;
}

/** Serves until the process is asked to stop. A second signal ends it at once. */
export async function serveBuiltIn(name: string, flags: AppFlags): Promise<never> {
  const address = parseAbciAddress(flags.address);
  // A folder and a lock of its own, so that it can share a home with its node.
  const folder = resolve(flags.home, "app");
  lockHome(folder, `app ${name}`);
  const stopRequested = new Promise((requested) => {
    for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.once(event, requested);
  });
  const disk = createFileDisk(folder);
  const { application, close } = await openApplication(name, disk, flags).catch(plainly);
  try {
    const server = await serveAbci(application, address, flags.abci);
    createLogger("app").info({ app: name, address: server.address, abci: flags.abci }, "started");
    await stopRequested;
    await server.close();
  } finally {
    await close();
  }
  process.exit(0);
}
