// The production replica and mempool of a site without a key, on a real disk.
import { EventEmitter, once } from "node:events";
import { openApplication } from "@quorate/apps";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { startNode } from "@quorate/replica";
import { createLogger, readGenesis, type ServiceContext } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { testContext } from "@quorate/testkit";
import { createLocalSite, type Site, topics } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import { Audience } from "./audience.ts";
import { type Case, GENESIS_FILE, transaction } from "./cases.ts";
import { readScript } from "./script.ts";

const SUBMITTED_AT_ONCE = 1000;

function fail(error: unknown): void {
  console.error(error);
  process.exit(1);
}

function contextOf(folder: string, { poolTxs, heights }: Case): ServiceContext {
  const config = { genesisFile: GENESIS_FILE, mempool: { size: poolTxs + heights + 1 } };
  const context = testContext({ disk: createFileDisk(folder), config });
  return { ...context, logger: createLogger("growth", "error"), fail };
}

async function submit(site: Site, first: number, count: number): Promise<void> {
  const txs = Array.from({ length: count }, (_, index) => transaction(first + index));
  const { admissions } = await site.connect(MempoolDefinition).submit({ txs, skipResults: false });
  const refusal = admissions.find(({ refusal }) => refusal)?.refusal;
  if (refusal) throw new Error(`a transaction was refused: ${refusal}`);
}

/** Starts from the folder's home, fills the pool, and follows the case's heights. */
export async function follow(folder: string, given: Case): Promise<void> {
  const { accounts, peers, poolTxs, stored, heights } = given;
  const context = contextOf(folder, given);
  const [site, audience, blocks] = [createLocalSite(), new Audience(fail), new EventEmitter()];
  const mempool = await Mempool.open(context, site.bus);
  site.serve(MempoolDefinition, mempool.calls);
  site.bus.subscribe(topics.blockCommitted, ({ height }) => blocks.emit(String(height)));
  const { application } = await openApplication(accounts > 0 ? "ledger" : "noop", context.disk);
  const genesis = await readGenesis(context);
  const { openNetwork } = audience;
  await startNode(context, { genesis, application, signer: undefined, openNetwork, site });
  await audience.join(peers);

  for (let first = 0; first < poolTxs; first += SUBMITTED_AT_ONCE) {
    await submit(site, first, SUBMITTED_AT_ONCE);
  }
  for (let height = stored + 1; height <= stored + heights; height++) {
    await Promise.all([once(blocks, String(height)), audience.play(readScript(folder, height))]);
    // A new transaction is checked only once the whole pool has been rechecked.
    if (poolTxs > 0) await submit(site, -height, 1);
  }
}
