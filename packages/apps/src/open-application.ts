import type { Application } from "@quorate/abci";
import { UserError } from "@quorate/runtime";
import type { Disk, KeyValueStore } from "@quorate/storage";
import { createKvstore } from "./kvstore.ts";
import { createNoop } from "./noop.ts";

export interface OpenApplication {
  readonly application: Application;
  close(): Promise<void>;
}

interface BuiltIn {
  readonly formatVersion: number;
  create(store: KeyValueStore): Application;
}

const BUILT_IN = new Map<string, BuiltIn>([
  ["kvstore", { formatVersion: 1, create: createKvstore }],
  ["noop", { formatVersion: 1, create: createNoop }],
]);

export const applicationNames: readonly string[] = [...BUILT_IN.keys()];

/** Opens a built-in application, which keeps its state in `data/NAME`. */
export async function openApplication(name: string, disk: Disk): Promise<OpenApplication> {
  const builtIn = BUILT_IN.get(name);
  if (builtIn === undefined) {
    throw new UserError(
      `proxy_app ${JSON.stringify(name)} is not a built-in application; ` +
        `use ${applicationNames.join(", ")}, or an address such as "tcp://127.0.0.1:26658"`,
    );
  }
  const store = await disk.openStore(`data/${name}`, builtIn.formatVersion);
  return { application: builtIn.create(store), close: () => store.close() };
}
