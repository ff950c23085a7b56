import { equalBytes } from "@quorate/crypto";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore, hashGenesis } from "@quorate/replica";
import { readGenesis, requireNoCometBftData } from "@quorate/runtime";
import { readStore } from "@quorate/storage";
import type { Genesis } from "@quorate/types";
import { isPresent } from "../home/files.ts";
import { type Home, openHome } from "../operate/home.ts";
import { examineChain } from "./chain.ts";
import { checkDisk, checkKeys, hasRemoteSigner } from "./files.ts";
import { checkApplication, checkReadiness, holderOf } from "./process.ts";
import type { Report } from "./report.ts";

/** A config does not say which command runs it, so the home of a stopped service is guessed. */
function isOtherService({ config }: Home, holder: string | undefined): boolean {
  if (holder) return /\((mempool|evidence|rpc-gateway|light-client)\)$/.test(holder);
  const { light, site, nodeKeyFile } = config;
  return !isPresent(nodeKeyFile) && Boolean(light.primary ?? site.natsUrl ?? site.replicas[0]);
}

function checkStoredGenesis(chain: ChainStore, genesis: Genesis, { config }: Home): true {
  const stored = chain.loadState() && chain.genesisHash();
  if (!stored || equalBytes(stored, hashGenesis(genesis))) return true;
  throw new Error(
    `${config.genesisFile} is another genesis than the stored chain began with. Put the right ` +
      "one back, or for a new chain run unsafe-reset-all.",
  );
}

/** Checks the files, and the process if one runs. Gives the genesis, if it can be read. */
export async function examineHome(
  folder: string,
  waitMs: number,
  report: Report,
): Promise<Genesis | undefined> {
  const home = await report.attempt("config", () => openHome(folder));
  if (!home) return undefined;
  const holder = holderOf(home);
  if (holder) report.add("ok", "process", `${holder} runs in ${home.home}`);
  else report.add("note", "process", `nothing runs in ${home.home}, so it makes no blocks`);
  await report.attempt("disk", () => checkDisk(home, report));
  const hasReadiness =
    holder && (await report.attempt("process", () => checkReadiness(home, report)));
  if (isOtherService(home, holder)) return undefined;

  const signing = await checkKeys(home, report);
  await report.attempt("application", () => checkApplication(home));
  if (holder && hasRemoteSigner(home) && !hasReadiness) {
    const remedy = "set instrumentation.prometheus = true, or read its log";
    report.add("note", "signer", `only the node knows if its signer is connected: ${remedy}`);
  }
  const genesis = await report.attempt("genesis", () => readGenesis(home));
  if (!genesis) return undefined;
  await report.attempt("store", async () => {
    await requireNoCometBftData(home.disk);
    const store = await readStore(home.disk.locate(CHAIN_STORE_PATH), CHAIN_FORMAT_VERSION);
    try {
      const chain = store && new ChainStore(store, genesis);
      if (
        chain &&
        !(await report.attempt("genesis", () => checkStoredGenesis(chain, genesis, home)))
      ) {
        return;
      }
      await examineChain({ home, holder, genesis, chain, signing, waitMs }, report);
    } finally {
      await store?.close();
    }
  });
  return genesis;
}
