import type { Application } from "@quorate/abci";
import { UserError } from "@quorate/runtime";
import { type SnapshotSettings, StateTree } from "@quorate/state-tree";
import { type Disk, type HeldWrites, type KeyValueStore, WriteBehindStore } from "@quorate/storage";
import { createKvstore } from "./kvstore.ts";
import { createLedger } from "./ledger/ledger.ts";
import { copyNoop, createNoop } from "./noop.ts";

export interface OpenApplication {
  readonly application: Application & {
    /** From this call on Commit writes only to memory, and the caller says when to the disk. */
    holdWrites?(): HeldWrites;
  };
  close(): Promise<void>;
}

interface BuiltIn {
  readonly formatVersion: number;
  create(store: KeyValueStore, snapshots?: SnapshotSettings): Application;
  copy(from: KeyValueStore, to: KeyValueStore, atMost: number): Promise<number>;
}

const copyTree: BuiltIn["copy"] = (from, to, atMost) =>
  new StateTree(from).copyTo(new StateTree(to), atMost);

const BUILT_IN = new Map<string, BuiltIn>([
  ["kvstore", { formatVersion: 1, create: createKvstore, copy: copyTree }],
  ["ledger", { formatVersion: 1, create: createLedger, copy: copyTree }],
  ["noop", { formatVersion: 1, create: createNoop, copy: copyNoop }],
]);

export const applicationNames: readonly string[] = [...BUILT_IN.keys()];

function builtInNamed(name: string): BuiltIn {
  const builtIn = BUILT_IN.get(name);
  if (builtIn === undefined) {
    throw new UserError(
      `proxy_app ${JSON.stringify(name)} is not a built-in application; ` +
        `use ${applicationNames.join(", ")}, or an address such as "tcp://127.0.0.1:26658"`,
    );
  }
  return builtIn;
}

/** Copies the highest state that `from` keeps up to a height, and gives its height. Zero for none. */
export async function copyApplication(
  name: string,
  from: Disk,
  to: Disk,
  atMost: number,
): Promise<number> {
  const { formatVersion, copy } = builtInNamed(name);
  const source = await from.openStore(`data/${name}`, formatVersion);
  try {
    const target = await to.openStore(`data/${name}`, formatVersion);
    return await copy(source, target, atMost).finally(() => target.close());
  } finally {
    await source.close();
  }
}

/** Opens a built-in application, with its state in `data/NAME`. By default it takes no snapshots. */
export async function openApplication(
  name: string,
  disk: Disk,
  snapshots?: SnapshotSettings,
): Promise<OpenApplication> {
  const builtIn = builtInNamed(name);
  const store = new WriteBehindStore(await disk.openStore(`data/${name}`, builtIn.formatVersion));
  let isHolding = false;
  const state: KeyValueStore = {
    get: (key) => store.get(key),
    range: (range) => store.range(range),
    write: async (changes) => (isHolding ? store.hold(changes) : store.write(changes)),
    close: () => store.close(),
  };
  const holdWrites = (): HeldWrites => {
    isHolding = true;
    return store;
  };
  return { application: { ...builtIn.create(state, snapshots), holdWrites }, close: state.close };
}
