import { unlink } from "node:fs/promises";
import { BLANK_SIGNING_RECORD, WAL_PATH } from "@quorate/replica";
import { lockHome, requireNoUnfinishedRecovery } from "@quorate/runtime";
import { removeStore } from "@quorate/storage";
import { JOURNAL_PATH } from "@quorate/tx-pool";
import { isPresent, saveText } from "../home/files.ts";
import { printResult, warn } from "../output.ts";
import { type HomeFlags, hasExternalApplication, openHome } from "./home.ts";
import { STORES } from "./stores.ts";

export interface ResetFlags extends HomeFlags {
  readonly keepSigningRecord?: boolean;
  readonly keepAddrBook?: boolean;
}

export async function unsafeResetAll(flags: ResetFlags): Promise<void> {
  const home = openHome(flags.home);
  const { config, disk } = home;
  lockHome(home.home, "unsafe-reset-all");
  await requireNoUnfinishedRecovery(disk);
  const record = config.privValidatorStateFile;
  const isValidator = isPresent(record) || isPresent(config.privValidatorKeyFile);
  const erases = isValidator && !flags.keepSigningRecord;
  if (erases) {
    warn(
      `erasing the signing record ${record}. On a chain where this key has signed, it ` +
        "can now sign twice and be punished. To rejoin the same chain, use --keep-signing-record.",
    );
  }

  const removed: string[] = [];
  for (const folder of STORES.map(disk.locate)) {
    if (await removeStore(folder)) removed.push(folder);
  }
  // The write-ahead log holds the lock that goes with the record.
  for (const path of flags.keepSigningRecord ? [JOURNAL_PATH] : [JOURNAL_PATH, WAL_PATH]) {
    if (!isPresent(disk.locate(path))) continue;
    await disk.remove(path);
    removed.push(disk.locate(path));
  }
  if (!flags.keepAddrBook && isPresent(config.p2p.addrBookFile)) {
    // Not `disk.remove`, which would take a whole folder if the key named one.
    await unlink(config.p2p.addrBookFile);
    removed.push(config.p2p.addrBookFile);
  }
  if (erases) await saveText(record, BLANK_SIGNING_RECORD);

  const lines = removed.map((path) => `deleted  ${path}`);
  if (isPresent(record)) lines.push(`${erases ? "erased " : "kept   "}  ${record}`);
  if (hasExternalApplication(home)) lines.push("Reset the external application as well.");
  if (config.privValidatorLaddr) lines.push("The remote signer's own record is untouched.");
  const text = lines.join("\n") || "There was nothing to delete.";
  printResult(flags, { removed, signingRecordErased: erases }, text);
}
