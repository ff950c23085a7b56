import type { Application } from "@quorate/abci";
import type { ServiceContext } from "@quorate/runtime";
import { WriteBehindStore } from "@quorate/storage";
import type { Genesis } from "@quorate/types";
import { AppConnection } from "./app/connection.ts";
import { shakeHands } from "./app/handshake.ts";
import type { ChainState } from "./chain/state.ts";
import { ChainStore } from "./chain/store.ts";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH } from "./chain/tables.ts";
import type { Signer } from "./signing/signer.ts";
import { WriteAheadLog } from "./wal/log.ts";
import { type Recovered, recover, reviewLock } from "./wal/recovery.ts";

/** What a replica finds on disk, with its application brought level. */
export interface Opened {
  readonly database: WriteBehindStore;
  readonly store: ChainStore;
  readonly app: AppConnection;
  readonly state: ChainState;
  /** These two only with a signer. */
  readonly wal: WriteAheadLog | undefined;
  readonly recovered: Recovered | undefined;
}

export async function openStores(
  genesis: Genesis,
  application: Application,
  signer: Signer | undefined,
  context: Pick<ServiceContext, "config" | "disk" | "clock" | "logger">,
): Promise<Opened> {
  const database = new WriteBehindStore(
    await context.disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION),
  );
  try {
    const store = new ChainStore(database, genesis);
    const app = new AppConnection(application, context.clock);
    const state = await shakeHands(genesis, { ...context, app, store });
    const log = signer && (await WriteAheadLog.open(state.height, context));
    const found = log && recover(state.height, log.checkpoints, signer?.lastSigned);
    const recovered = found && reviewLock(found, context);
    return { database, store, app, state, wal: log?.log, recovered };
  } catch (error) {
    await database.close();
    throw error;
  }
}
