import type { Application } from "@quorate/abci";
import { UserError } from "@quorate/runtime";
import type { SnapshotSettings } from "@quorate/state-tree";
import type { Disk, KeyValueStore } from "@quorate/storage";
import { createKvstore } from "./kvstore.ts";
import { createLedger } from "./ledger/ledger.ts";
import { createNoop } from "./noop.ts";

export interface OpenApplication {
  readonly application: Application;
  close(): Promise<void>;
}

interface BuiltIn {
  readonly formatVersion: number;
  create(store: KeyValueStore, snapshots?: SnapshotSettings): Application;
}

const BUILT_IN = new Map<string, BuiltIn>([
  ["kvstore", { formatVersion: 1, create: createKvstore }],
  ["ledger", { formatVersion: 1, create: createLedger }],
  ["noop", { formatVersion: 1, create: createNoop }],
]);

export const applicationNames: readonly string[] = [...BUILT_IN.keys()];

/** Opens a built-in application, with its state in `data/NAME`. By default it takes no snapshots. */
export async function openApplication(
  name: string,
  disk: Disk,
  snapshots?: SnapshotSettings,
): Promise<OpenApplication> {
  const builtIn = BUILT_IN.get(name);
  if (builtIn === undefined) {
    throw new UserError(
      `proxy_app ${JSON.stringify(name)} is not a built-in application; ` +
        `use ${applicationNames.join(", ")}, or an address such as "tcp://127.0.0.1:26658"`,
    );
  }
  const store = await disk.openStore(`data/${name}`, builtIn.formatVersion);
  return { application: builtIn.create(store, snapshots), close: () => store.close() };
}
