import { lstatSync } from "node:fs";
import { join, sep } from "node:path";
import { applicationNames, copyApplication } from "@quorate/apps";
import { utf8 } from "@quorate/crypto";
import { type Certificate, genesisOf, renderCertificate } from "@quorate/forks/recovery";
import { CHAIN_STORE_PATH } from "@quorate/replica";
import { createLogger, parseUserFile, revisionPaths } from "@quorate/runtime";
import { createFileDisk, type Disk, hasStore, removeStore } from "@quorate/storage";
import { JOURNAL_PATH, rewindJournal } from "@quorate/tx-pool";
import { type Genesis, parseGenesis, renderGenesis } from "@quorate/types";
import { isPresent } from "../home/files.ts";
import { type Home, hasExternalApplication } from "../operate/home.ts";
import type { Admitted } from "./admission.ts";
import { canReachStart, copyDurably, MOVED, moveOnce, writeKeptConfig } from "./kept-home.ts";
import { beginSigningRecord, type RecordChange } from "./signing-record.ts";

/** Says that the live stores are the new chain's, even if someone takes the next genesis away. */
const MOVED_MARK = "moved";

export interface Changed extends RecordChange {
  readonly hasChain: boolean;
  /** Its application cannot be brought to the common state from what the home has. */
  readonly needsStateSync: boolean;
  readonly pendingTransactions: number;
}

/** False if the home's application will have to come by state sync. */
async function rewindApplications(home: Home, kept: Disk, genesis: Genesis): Promise<boolean> {
  const { disk } = home;
  const names = applicationNames.filter((name) => hasStore(kept.locate(`data/${name}`)));
  if (names.length === 0) return hasExternalApplication(home) || canReachStart(disk, genesis, 0);
  let canStart = false;
  for (const name of names) {
    const height = await copyApplication(name, kept, disk, genesis.initialHeight - 1);
    if (await canReachStart(disk, genesis, height)) canStart = true;
    else await removeStore(disk.locate(`data/${name}`));
  }
  return canStart;
}

async function carryPending(home: Home, kept: Disk, genesis: Genesis): Promise<number> {
  if (!isPresent(kept.locate(JOURNAL_PATH))) return 0;
  await copyDurably(kept.locate(JOURNAL_PATH), home.disk.locate(JOURNAL_PATH));
  const logger = createLogger("recover", "warn");
  return rewindJournal({ ...home, logger }, genesis.initialHeight - 1);
}

/**
 * Nothing in the home starts between the write of the certificate and that of the next genesis, so
 * every step between them may be repeated. Undefined if an earlier run had made them all.
 */
export async function changeRevision(
  { home, old, stage }: Admitted,
  certificate: Certificate,
): Promise<Changed | undefined> {
  const { disk } = home;
  const paths = revisionPaths(old.chainId);
  const kept = createFileDisk(disk.locate(paths.folder));
  const genesis = genesisOf(certificate.plan, old.recovery?.removed);
  const finish = (): Promise<void> => disk.replace(paths.successor, utf8(renderGenesis(genesis)));
  if (stage === "interrupted" && isPresent(kept.locate(MOVED_MARK))) {
    await finish();
    return undefined;
  }
  if (stage === "new") {
    await disk.replace(paths.genesis, utf8(renderGenesis(old)));
    await disk.replace(paths.certificate, utf8(renderCertificate(certificate)));
  }
  for (const path of MOVED) await moveOnce(disk.locate(path), kept.locate(path));
  const hasChain = hasStore(kept.locate(CHAIN_STORE_PATH));
  if (hasChain) await writeKeptConfig(kept.locate("."), home.config);
  const needsStateSync = hasChain && !(await rewindApplications(home, kept, genesis));
  const pendingTransactions = await carryPending(home, kept, genesis);
  const record = await beginSigningRecord(home, kept, genesis);
  await kept.replace(MOVED_MARK, new Uint8Array());
  await finish();
  return { hasChain, needsStateSync, pendingTransactions, ...record };
}

/** Only for those who read the file. False if it is read-only, or may be another home's too. */
export async function updateGenesisFile({ home, old }: Admitted): Promise<boolean> {
  const { config, disk } = home;
  const file = config.genesisFile;
  const [current, next] = [file, revisionPaths(old.chainId).successor].map(disk.read);
  const [bytes, nextBytes] = await Promise.all([current, next]);
  if (!bytes || !nextBytes) return false;
  if (parseUserFile(file, bytes, parseGenesis).chainId !== old.chainId) return true;
  if (!file.startsWith(join(home.home, sep)) || !lstatSync(file).isFile()) return false;
  try {
    await disk.replace(file, nextBytes);
    return true;
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (["EROFS", "EACCES", "EPERM", "EBUSY"].includes(code)) return false;
    throw error;
  }
}
